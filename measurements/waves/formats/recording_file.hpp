#pragma once

#include <filesystem>
#include <istream>

#include "measurements/waves/channels/track.hpp"

/// Tells the format of a recording by its header, and gives it to that format's reader.
namespace pulsemill::measurements {

/// Whether the path names a file or a WFDB record, which either of its files or its bare name may stand for.
bool is_recording_there(const std::filesystem::path& path);

/// Whether it is in a recorder's own format, rather than a plain table. A pipe is not looked into.
bool is_recorders_file(const std::filesystem::path& path);

/// Throws InputError.
Track read_track(const std::filesystem::path& path, const TrackRequest& request);

/// The same for text, which is read a piece at a time.
Track read_text_track(std::istream& stream, const TrackRequest& request, std::size_t piece_bytes = 1 << 20);

}  // namespace pulsemill::measurements
