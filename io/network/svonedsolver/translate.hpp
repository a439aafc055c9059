#pragma once

#include "base/yaml/yaml_value.hpp"
#include "io/network/svonedsolver/cards.hpp"

namespace pulsemill::io::svonedsolver {

/// The same model in our own keys, with that program's junctions, tube laws and momentum coefficient. Its values keep
/// their lines, for messages. Throws InputError, naming it, for a loss or a boundary condition that we do not have.
YamlPointer translate(const Cards& cards, Warnings& warnings);

}  // namespace pulsemill::io::svonedsolver
