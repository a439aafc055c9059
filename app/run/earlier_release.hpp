#pragma once

#include <filesystem>

#include "io/config/config.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {

/// Whether that release began the file.
bool is_of_version_0_1(const io::Catalogue& file);

/// What a run solves, and what it stores.
struct Continuation {
  io::Config config;
  io::Schema schema;
};

/// How to go on with `output`. A release may add variables, and indices to its built-in configs; and the built-in
/// configs of 0.1 had the standard wall coupling. So if the same command began that file, this is the config that it
/// stores and the variables that it has. Otherwise it is `wanted`, with all of its variables. The config's warnings say
/// what differs from a new run. Leaves any fault of the file to be found later.
Continuation continuation_of(io::Config wanted, const std::filesystem::path& output);

}  // namespace pulsemill::app
