#pragma once

#include <string_view>

#include "measurements/waves/formats/text_lines.hpp"

/// The text that ADInstruments' LabChart exports: blocks of rows, each under lines such as "Interval=".
namespace pulsemill::measurements {

/// By the start of the text.
bool is_labchart(std::string_view text);

Track read_labchart(TextLines& lines, const TrackRequest& request);

}  // namespace pulsemill::measurements
