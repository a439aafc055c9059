#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "io/database/shards.hpp"

namespace pulsemill::app {

using Paths = std::vector<std::filesystem::path>;

/// A command's files as one database. Warns if they were made by different builds, or have different variables.
/// `inspect` is called with each.
io::Shards open_shards(const Paths& files, const std::function<void(const io::Reader&)>& inspect = {});

/// The same, for a command whose result stands for the whole run: it also warns if shards are missing among them.
io::Shards open_database(const Paths& files, const std::function<void(const io::Reader&)>& inspect = {});

/// Throws InputError if the output is one of them.
void refuse_to_replace_any(const Paths& files, const std::filesystem::path& output);

}  // namespace pulsemill::app
