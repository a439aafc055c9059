#pragma once

#include <cstdint>
#include <filesystem>

#include "io/database/identity.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

enum class Storage : std::uint8_t {
  plain,       ///< every row has its place from the start, so that ranks can write independently
  compressed,  ///< for one process to write once, in order
};

/// Makes a whole database with every subject pending. Writing rows later changes none of its metadata, unless it is
/// compressed. Not collective. Give it a temporary path. For `shard_rows` see `chunk_shape`.
void create_database(const std::filesystem::path& path, const Schema& schema, const Identity& identity, Storage storage,
                     std::uint64_t shard_rows = 0);

/// Throws std::runtime_error, with both sizes, unless a new file of this size would fit at `path`;
/// InputError if it would fit on no disk.
void require_room(const std::filesystem::path& path, double bytes);

}  // namespace pulsemill::io
