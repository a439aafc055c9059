#pragma once

#include <array>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "base/yaml/yaml_value.hpp"

namespace pulsemill::io {

/// a, b, c and d of openBF's default thickness, h = r·(a·exp(b·r) + c·exp(d·r)), with r in m.
inline constexpr std::array openbf_thickness{0.2802, -505.3, 0.1324, -11.14};

/// Whether this document is a model for openBF (Benemerito et al. 2024) rather than one of our configs.
bool is_openbf(const ConfigNode& root);

/// The same model in our own keys, with the meaning that openBF's documentation gives it. Its values keep their lines,
/// for messages. Warns of every key that it ignores.
YamlPointer translate_openbf(const YamlPointer& document, Warnings& warnings);

/// Whether a model of openBF is in the style of its version 1, whose keys have spaces and whose inlet is a vessel's.
bool is_openbf_1(const ConfigNode& root);

/// The same model in the keys of openBF 2.8.
YamlPointer upgrade_openbf_1(const YamlPointer& document, Warnings& warnings);

}  // namespace pulsemill::io
