#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "io/network/ports.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

inline constexpr std::size_t max_segments = 200'000;

/// Reads the sections `blood`, `network`, `inlets`, `outlets` and `myocardium` of a whole config. The result is one
/// connected piece, with an outlet or a prescribed flow or pressure at every free end but the inlet. Walls and outlets
/// may be left to the age model only if the config has `ageing`.
population::Anatomy read_anatomy(const ConfigNode& root, bool has_ventricle, Inlets& inlets, Warnings& warnings);

}  // namespace pulsemill::io
