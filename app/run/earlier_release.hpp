#pragma once

#include <filesystem>

#include "io/config/config.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {

/// Whether that release began the file.
bool is_of_version_0_1(const io::Reader& file);

/// The config under which to go on with `output`. The built-in configs of version 0.1 had the stated wall, so if the
/// same command began that file, this is the config that the file stores. Otherwise it is `wanted`.
/// Its warnings say what differs from a new run. Prints nothing, and leaves any fault of the file to be found later.
io::Config config_for_resuming(io::Config wanted, const std::filesystem::path& output);

}  // namespace pulsemill::app
