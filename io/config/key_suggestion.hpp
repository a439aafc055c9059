#pragma once

#include <functional>
#include <string>

#include "base/yaml/yaml_value.hpp"

namespace pulsemill::io {

/// For a "KEY=VALUE" whose key is unknown where it stands: "did you mean design.axes.age?", or nothing.
/// `read` reads a whole document, and throws UnknownKey for a key that it does not know.
std::string suggest_override(const YamlPointer& document, const std::string& assignment,
                             const std::function<void(const YamlPointer&)>& read);

}  // namespace pulsemill::io
