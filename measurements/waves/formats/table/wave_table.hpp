#pragma once

#include <string_view>

#include "base/files/input.hpp"
#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// A blank, or a word such as NaN, in any of the ways that programs print it.
bool marks_missing_sample(std::string_view cell);

/// Reads one signal and its times from a table of any length, whose first piece has been taken from the reader.
Track read_wave_table(TextReader& pieces, DecodedText first, const TrackRequest& request);

}  // namespace pulsemill::measurements
