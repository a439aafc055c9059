#pragma once

#include <string>
#include <string_view>

namespace pulsemill::io {

/// Text as one cell of a comma-separated file, in double quotes if it needs them.
std::string csv_quoted(std::string_view text);

/// The same for a file that a spreadsheet may open: text that would be taken for a formula gets a leading apostrophe.
std::string csv_cell(std::string_view text);

}  // namespace pulsemill::io
