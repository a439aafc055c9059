#pragma once

#include "io/text/node.hpp"
#include "population/windkessel/windkessel_model.hpp"

namespace pulsemill::io {

/// Reads the `windkessel` section of a config.
population::WindkesselLaw read_windkessel(const Node& section);

}  // namespace pulsemill::io
