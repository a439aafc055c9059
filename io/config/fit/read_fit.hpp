#pragma once

#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "base/yaml/yaml_value.hpp"
#include "io/config/analysis/plan.hpp"
#include "io/config/fit/beat_cell.hpp"
#include "population/anatomy/anatomy.hpp"
#include "simulation/study.hpp"

namespace pulsemill::io {

/// Checks the section `fit` of a config, which may be absent. If it has measurements, the study gains the problem, and
/// a subject for each row in place of its design's one.
void read_fit(const ConfigNode& config, const PlanNames& names, const solver::Settings& search_solver,
              const WavesInMemory& waves, simulation::Study& study, Warnings& warnings);

}  // namespace pulsemill::io
