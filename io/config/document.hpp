#pragma once

#include <string>
#include <vector>

#include "base/yaml/yaml_value.hpp"

namespace pulsemill::io {

inline constexpr std::size_t max_extended_configs = 100;

/// How the origin of a value from a built-in config begins.
inline constexpr const char* built_in_prefix = "built-in ";

/// A built-in config or a file, laid over all that it extends. An openBF file is put into our own keys.
/// `name` and `description` are not inherited.
YamlPointer load_document(const std::string& name_or_path, Warnings& warnings);

}  // namespace pulsemill::io
