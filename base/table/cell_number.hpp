#pragma once

#include <optional>
#include <string_view>

namespace pulsemill {

/// The number in a cell whose decimal mark is '.' or ','. The other mark, or a space, may group thousands.
std::optional<double> parse_cell(std::string_view cell, char decimal_mark);

/// Whether it is a number with either mark.
bool looks_numeric(std::string_view cell);

/// Empty, or one of the usual words for a missing value.
bool looks_missing(std::string_view cell);

/// "#N/A", "#DIV/0!", "#NAME?" and their like: a formula has failed, so they are neither blanks nor comments.
bool starts_with_spreadsheet_error(std::string_view text);

/// Learns from a table's cells which decimal mark it uses, to settle those like "1,234" that could be read both ways.
class DecimalMarks {
 public:
  void observe(std::string_view cell);

  /// Nothing if the cell is no number, or if the rest of the table leaves its meaning in doubt.
  [[nodiscard]] std::optional<double> read(std::string_view cell) const;

 private:
  bool point_ = false;  // some cell is a number with this mark only
  bool comma_ = false;
};

}  // namespace pulsemill
