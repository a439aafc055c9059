#pragma once

#include <istream>

#include "base/text/messages.hpp"
#include "measurements/waves/formats/channel.hpp"

namespace pulsemill::measurements {

/// Reads one signal and its times from a table of any length, a piece at a time. What had to be assumed is added to
/// `warnings`. Throws InputError.
MeasuredWave read_wave_table(std::istream& stream, const std::string& file, const WaveOptions& options,
                             Warnings& warnings, std::size_t piece_bytes = 1 << 20);

}  // namespace pulsemill::measurements
