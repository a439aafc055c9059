#pragma once

#include <string>

#include "io/text/yaml_value.hpp"

namespace pulsemill::io {

/// The document as it has been read: keys sorted where their order has no meaning, and tables written out.
std::string canonical_yaml(const YamlValue& root);

}  // namespace pulsemill::io
