#include "io/config/catalogue.hpp"

#include <algorithm>

#include "base/files/input.hpp"

namespace pulsemill::io {

std::vector<std::string> built_in_names() {
  std::vector<std::string> names;
  for (const auto& [path, text] : built_in_files()) {
    if (path.ends_with(".yaml") && !path.starts_with("parts/")) names.emplace_back(path.substr(0, path.rfind('.')));
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::optional<std::string_view> built_in_config(const std::string& name) {
  const auto found = built_in_files().find(name + ".yaml");
  return found == built_in_files().end() ? std::nullopt : std::optional(found->second);
}

}  // namespace pulsemill::io
