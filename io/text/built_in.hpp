#pragma once

#include <map>
#include <string_view>

namespace pulsemill::io {

/// The text of every file in configs/, by its path there: "pwdb.yaml", "tables/network-116.csv".
/// cmake/EmbedConfigs.cmake writes the definition.
const std::map<std::string_view, std::string_view>& built_in_files();

}  // namespace pulsemill::io
