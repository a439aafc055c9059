#pragma once

#include <string_view>

#include "measurements/waves/formats/text_lines.hpp"

/// A wave track of VitalDB (Lee et al. 2022), which gives a time in its first two rows and its last alone.
namespace pulsemill::measurements {

/// By the start of the text.
bool is_vitaldb(std::string_view text);

Track read_vitaldb(TextLines& lines, const TrackRequest& request);

}  // namespace pulsemill::measurements
