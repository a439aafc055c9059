#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill::io {

/// One line of a table, or several if a quoted cell spans them.
struct Record {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< trimmed and unquoted, without the empty ones at the end
  bool comment = false;            ///< it began with "#", which is left out
  bool unclosed_quote = false;
};

/// Splits decoded text into records, skipping the empty ones.
class RecordReader {
 public:
  static constexpr std::size_t max_cells = 100'000;  ///< a longer record is cut one cell after this

  /// A delimiter of ' ' is any run of spaces and tabs; one of '\n' gives a single column.
  RecordReader(std::string_view text, char delimiter) : rest_(text), delimiter_(delimiter) {}

  /// False at the end of the text.
  bool next(Record& record);

 private:
  void read_record(Record& record);
  std::string read_cell(Record& record);
  void skip_padding();

  std::string_view rest_;
  char delimiter_;
  std::size_t line_ = 1;
};

}  // namespace pulsemill::io
