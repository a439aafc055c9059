#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/yaml/yaml_value.hpp"

namespace pulsemill::io {

/// The built-in configs that can be run, sorted. Those under "parts/" are left out: they are for `extends`.
std::vector<std::string> built_in_names();

/// The text of the built-in config or part of this name.
std::optional<std::string_view> built_in_config(const std::string& name);

inline constexpr std::size_t max_extended_configs = 100;

/// A built-in config or a file, laid over all that it extends. An openBF file is put into our own keys.
/// `name` and `description` are not inherited.
YamlPointer load_document(const std::string& name_or_path, Warnings& warnings);

}  // namespace pulsemill::io
