#pragma once

#include "io/network/ports.hpp"
#include "io/text/node.hpp"
#include "population/anatomy.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// Reads the sections `ageing`, `heart`, `design`, `modifiers`, `recording` and `windkessel`. The age model and a
/// ventricle can do without the inlets' waves. With `windkessel`, the anatomy is empty.
population::Population read_population(const Node& root, population::Anatomy anatomy, const Inlets& inlets);

}  // namespace pulsemill::io
