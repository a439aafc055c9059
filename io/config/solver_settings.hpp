#pragma once

#include "base/yaml/config_node.hpp"
#include "population/model.hpp"
#include "solver/model/settings.hpp"

namespace pulsemill::io {

/// The section `solver`, which may be absent, laid over `settings`. The sample rate is not its to set.
solver::Settings read_solver_settings(const ConfigNode& section, solver::Settings settings = {});

/// Refuses settings under which this model would need more harmonics or memory than any real study does.
void check_problem_size(const ConfigNode& section, const solver::Settings& settings, const population::Model& model);

}  // namespace pulsemill::io
