#pragma once

#include "base/yaml/config_node.hpp"
#include "population/windkessel/windkessel_model.hpp"

namespace pulsemill::io {

/// Reads the `windkessel` section of a config.
population::WindkesselLaw read_windkessel(const ConfigNode& section);

}  // namespace pulsemill::io
