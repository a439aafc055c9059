#pragma once

#include <optional>
#include <string>

/// Brings the text of a recording, as a device saves it, to the form of a plain table.
namespace pulsemill::measurements {

/// Empties the lines that come before the header, or before the samples if there is no header. Returns the sample rate,
/// Hz, if they give one.
std::optional<double> take_preamble(std::string& text);

/// Whether the text starts with a line so long that it could be a whole signal.
bool starts_with_long_row(std::string_view text);

/// If the text has each signal on one line, rewrites it with each in a column. Lines above them stay as a preamble,
/// whose rate is returned.
std::optional<double> turn_rows_to_columns(std::string& text);

}  // namespace pulsemill::measurements
