#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "population/body/timeline.hpp"

namespace pulsemill::io {

/// Reads `recording.changes`. `axes` are the names of the design factors. `noted` makes the setting of a formula that
/// stands at a node.
std::vector<population::Change> read_changes(
    const ConfigNode& section, const std::vector<std::string>& axes,
    const std::function<population::Setting(const ConfigNode&, const Formula&)>& noted);

}  // namespace pulsemill::io
