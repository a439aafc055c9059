#pragma once

#include <filesystem>

#include "io/measured/channel.hpp"

namespace pulsemill::io {

/// Reads one signal from a table, or from a WFDB record, which either of its files or its bare name may stand for.
/// What had to be assumed is added to `warnings`. Throws InputError.
analysis::MeasuredWave read_measured_wave(const std::filesystem::path& path, const WaveHints& hints,
                                          std::vector<std::string>& warnings);

/// Whether the path names a file or a record, of whatever contents.
bool is_recording_there(const std::filesystem::path& path);

}  // namespace pulsemill::io
