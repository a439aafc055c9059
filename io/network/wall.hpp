#pragma once

#include <cstddef>

#include "io/network/properties.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// The wall of one row: of the kind that `chosen` (the key network.wall) names, or else the one that the row's own
/// cells give, or else the one that the section's keys give. AgeingWall if there is none.
population::WallLaw read_wall(const SegmentProperties& properties, std::size_t row, const ConfigNode& chosen);

}  // namespace pulsemill::io
