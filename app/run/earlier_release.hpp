#pragma once

#include <filesystem>

#include "io/config/config.hpp"

namespace pulsemill::app {

/// The config under which to go on with `output`. The built-in configs of version 0.1 had the stated wall, so if the
/// same command began that file, this is the config that the file stores. Otherwise it is `wanted`.
/// Its warnings say what differs from a new run. Prints nothing, and leaves any fault of the file to be found later.
io::Config config_for_resuming(io::Config wanted, const std::filesystem::path& output);

}  // namespace pulsemill::app
