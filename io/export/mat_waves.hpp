#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <span>
#include <utility>

#include "io/export/mat_fields.hpp"

/// A MAT file holds its beats by channel, and the database by subject. So the files are first written with room for
/// the beats, and one pass over the database then fills them all.
namespace pulsemill::io::exporting::mat {

/// Where each channel's beats start in a file, by the indices of its site and its signal.
using Rooms = std::map<std::pair<std::size_t, std::size_t>, std::uint64_t>;

/// The field `waves` of pwdb_data.mat. When it is written, it notes in `rooms` where its beats belong.
Field waves_field(const Source& source, std::span<const Channel> channels, Rooms& rooms);

/// Fills the rooms of pwdb_data.mat, and writes each site's file into the folder. Advances once a wave of the database.
void write_beats(const Source& source, MatFile& data, const Rooms& data_rooms, const std::filesystem::path& folder);

}  // namespace pulsemill::io::exporting::mat
