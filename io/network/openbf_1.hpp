#pragma once

#include "base/yaml/config_node.hpp"
#include "base/yaml/yaml_value.hpp"

namespace pulsemill::io {

/// Whether a model of openBF is in the style of its version 1, whose keys have spaces and whose inlet is a vessel's.
bool is_openbf_1(const ConfigNode& root);

/// The same model in the keys of openBF 2.8.
YamlPointer upgrade_openbf_1(const YamlPointer& document, Warnings& warnings);

}  // namespace pulsemill::io
