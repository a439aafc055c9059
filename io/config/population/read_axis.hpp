#pragma once

#include "io/text/node.hpp"
#include "population/design/layout.hpp"

namespace pulsemill::io {

/// A number, a list of different numbers, or {from, to, count}.
population::Levels read_levels(const Node& axis, Range range);

/// {distribution: NAME, ...}, or levels that are equally likely.
population::Distribution read_distribution(const Node& axis, Range range);

}  // namespace pulsemill::io
