#pragma once

#include <filesystem>
#include <functional>

#include "io/database/reader.hpp"

/// A run replaces its database with a copy, to grow it or to compress it. The file is untouched until the copy is
/// whole. Each copy calls `may_go_on` every few megabytes, and returns false if it stopped at a checkpoint.
/// Not collective. Hold the OutputLock.
namespace pulsemill::app {

/// Throws InputError if a copy of this file would lose something. `purpose` is a word such as "grown".
void require_rewritable(const io::Reader& file, const std::string& purpose);

/// Gives the database the config and the subjects of a larger sample. Its new subjects, and any damaged, are pending.
bool grow_database(const std::filesystem::path& path, const io::Identity& larger,
                   const std::function<bool()>& may_go_on);

/// Does nothing if it is compressed already.
bool compress_database(const std::filesystem::path& path, const std::function<bool()>& may_go_on);

}  // namespace pulsemill::app
