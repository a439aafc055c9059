#pragma once

#include <memory>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "population/population.hpp"
#include "simulation/fit/problem.hpp"
#include "simulation/layout.hpp"
#include "simulation/sensor.hpp"
#include "solver/model/settings.hpp"

namespace pulsemill::simulation {

/// Who is simulated, how finely, and what is measured: what a config comes to.
struct Study {
  population::Population population;
  solver::Settings settings;
  analysis::Plan plan;
  std::vector<Sensor> sensors;
  std::shared_ptr<const fit::Problem> fit;  ///< if the subjects are to be fitted to measurements
};

/// The variables of its subjects, with room for waves that last this long, s.
Layout layout_of(const Study& study, double duration);

}  // namespace pulsemill::simulation
