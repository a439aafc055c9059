#pragma once

#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "io/config/fit/beat_cell.hpp"
#include "io/config/fit/targets.hpp"
#include "io/config/population/read_design.hpp"
#include "population/design/point_set.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// Reads `fit.measurements` into the observations and the cases of a problem that has its parameters, and returns each
/// case's starting point in the design. `population` has one subject, who stands for all that a row does not give.
std::vector<population::Point> read_measurements(const ConfigNode& section, const WavesInMemory& waves,
                                                 const TargetReader& targets, const std::vector<Prior>& priors,
                                                 const population::Population& population,
                                                 simulation::fit::Problem& problem, Warnings& warnings);

}  // namespace pulsemill::io
