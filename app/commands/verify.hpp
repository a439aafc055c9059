#pragma once

#include <filesystem>

namespace pulsemill::app {

/// Reads every finished row of a database against its checksum. Returns the exit status.
int verify(const std::filesystem::path& path);

}  // namespace pulsemill::app
