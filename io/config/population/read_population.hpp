#pragma once

#include <optional>

#include "io/text/node.hpp"
#include "population/anatomy.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// Reads the sections `ageing`, `design`, `modifiers`, `recording` and `windkessel`. `measured` is the wave of the
/// `inflow` section, which the age model can do without. With `windkessel`, the anatomy is empty.
population::Population read_population(const Node& root, population::Anatomy anatomy,
                                       const std::optional<solver::Inflow>& measured);

}  // namespace pulsemill::io
