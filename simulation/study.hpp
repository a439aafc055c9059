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

/// Above this `roughness` a subject's waves are too sharp for the resolution, mmHg. The PWDB stays under a third of it.
inline constexpr double tolerable_roughness = 0.25;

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
