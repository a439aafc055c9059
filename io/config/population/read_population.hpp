#pragma once

#include "base/yaml/config_node.hpp"
#include "io/network/ports.hpp"
#include "population/anatomy/anatomy.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// Reads the sections `ageing`, `heart`, `design`, `modifiers`, `recording` and `windkessel`. The age model and a
/// ventricle can do without the inlets' waves. With `windkessel`, the anatomy is empty.
population::Population read_population(const ConfigNode& root, population::Anatomy anatomy, const Inlets& inlets);

}  // namespace pulsemill::io
