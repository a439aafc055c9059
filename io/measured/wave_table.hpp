#pragma once

#include <istream>

#include "io/measured/channel.hpp"

namespace pulsemill::io {

/// Reads one signal and its times from a table of any length, a piece at a time. What had to be assumed is added to
/// `warnings`. Throws InputError.
analysis::MeasuredWave read_wave_table(std::istream& stream, const std::string& file, const WaveHints& hints,
                                       std::vector<std::string>& warnings, std::size_t piece_bytes = 1 << 20);

}  // namespace pulsemill::io
