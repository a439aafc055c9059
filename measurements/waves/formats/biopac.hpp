#pragma once

#include <string_view>

#include "measurements/waves/formats/text_lines.hpp"

/// The text that Biopac's AcqKnowledge and Student Lab save: an interval, and each channel's name and unit.
namespace pulsemill::measurements {

/// By the start of the text.
bool is_biopac(std::string_view text);

Track read_biopac(TextLines& lines, const TrackRequest& request);

}  // namespace pulsemill::measurements
