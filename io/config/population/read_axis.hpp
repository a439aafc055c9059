#pragma once

#include "base/yaml/config_node.hpp"
#include "population/design/layout.hpp"

namespace pulsemill::io {

/// A number, a list of different numbers, or {from, to, count}.
population::Levels read_levels(const ConfigNode& axis, Range range);

/// {distribution: NAME, ...}, or levels that are equally likely. The map may have `other_keys` too.
population::Distribution read_distribution(const ConfigNode& axis, Range range,
                                           std::vector<std::string> other_keys = {});

}  // namespace pulsemill::io
