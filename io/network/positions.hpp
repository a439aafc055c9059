#pragma once

#include "io/network/nodes.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// Gives the arteries their ends in space, from the network's own columns and from the table of nodes `positions`. An
/// end that a row leaves blank is where that table or another row puts its node. The 116 arteries, if they have
/// neither, get the built-in table.
void read_positions(const ConfigNode& positions, const SegmentProperties& properties, const NetworkNodes& nodes,
                    population::Anatomy& anatomy);

/// Fails at `posture` unless there are positions, and each artery reaches from one of its nodes to the other.
void require_positions_for(const ConfigNode& posture, const population::Anatomy& anatomy);

}  // namespace pulsemill::io
