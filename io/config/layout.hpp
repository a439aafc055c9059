#pragma once

#include "simulation/layout.hpp"

namespace pulsemill::io {

struct Config;

/// The variables of this config's subjects, with room for the longest. Throws std::invalid_argument if two of them
/// share a name, or one has a name that a database cannot hold.
simulation::Layout layout_for(const Config& config);

}  // namespace pulsemill::io
