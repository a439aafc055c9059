#pragma once

#include <string>
#include <vector>

#include "simulation/columns.hpp"
#include "simulation/study.hpp"

namespace pulsemill::simulation::sensitivity {

/// The outputs that `analyse` takes these names for, without repeats. A wave's `place` is that of its first sample.
std::vector<Column> choose_outputs(const Study& study, const Layout& layout, const std::vector<std::string>& names);

bool is_wave(const Variable& variable);

}  // namespace pulsemill::simulation::sensitivity
