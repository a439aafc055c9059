#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::io {

/// The built-in configs that can be run, sorted. Those under "parts/" are left out: they are for `extends`.
std::vector<std::string> built_in_names();

/// The text of the built-in config or part of this name.
std::optional<std::string_view> built_in_config(const std::string& name);

}  // namespace pulsemill::io
