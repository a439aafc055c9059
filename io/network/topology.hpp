#pragma once

#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "io/network/ports.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// Gives arteries that have been read their inlet and outlets, and checks that they hang together.
/// `inlet` is the key that names the first inlet, which may be absent. With `ageing`, a bed is an outlet.
void connect(population::Anatomy& anatomy, const SegmentProperties& properties, const NetworkNodes& nodes,
             const std::vector<PortWave>& ports, const ConfigNode& inlet, bool ageing, Warnings& warnings);

}  // namespace pulsemill::io
