#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"
#include "measurements/waves/formats/channel.hpp"

namespace pulsemill::measurements {

/// Reads one signal from a table, or from a WFDB record, which either of its files or its bare name may stand for.
/// What had to be assumed is added to `warnings`. Throws InputError.
MeasuredWave read_measured_wave(const std::filesystem::path& path, const WaveHints& hints, Warnings& warnings);

/// Whether the path names a file or a record, of whatever contents.
bool is_recording_there(const std::filesystem::path& path);

/// "gap", "clipped" or "shape".
const char* flaw_name(Flaw flaw);

/// Each repair that was made, and each reason to doubt the result.
std::vector<std::string> measured_warnings(const MeasuredIndices& result, bool is_ppg, bool polarity_given);

}  // namespace pulsemill::measurements
