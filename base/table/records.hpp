#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill {

/// One line of a table, or several if a quoted cell spans them.
struct Record {
  std::size_t line = 0;
  std::vector<std::string> cells;  ///< trimmed and unquoted, without the empty ones at the end
  bool comment = false;            ///< it began with "#", which is left out
  bool is_spaced = false;          ///< a space follows that "#"
  bool unclosed_quote = false;
  std::size_t blanks_before = 0;  ///< empty records since the last; at the end of the text, those that end it
};

/// Splits decoded text into records, skipping the empty ones.
class RecordReader {
 public:
  static constexpr std::size_t max_cells = 100'000;

  /// A delimiter of ' ' is any run of spaces and tabs; one of '\n' gives a single column.
  /// A record of more than `most_cells` is cut one cell after them.
  RecordReader(std::string_view text, char delimiter, std::size_t most_cells = max_cells)
      : rest_(text), delimiter_(delimiter), most_cells_(most_cells) {}

  /// False at the end of the text.
  bool next(Record& record);

 private:
  void read_record(Record& record);
  std::string read_cell(Record& record);
  void skip_padding();

  std::string_view rest_;
  char delimiter_;
  std::size_t most_cells_;
  std::size_t line_ = 1;
};

/// The cells of one line, however many.
Record record_of(std::string_view line, char delimiter);

/// Text as one cell of a comma-separated file, in double quotes if it needs them.
std::string csv_quoted(std::string_view text);

/// The same for a file that a spreadsheet may open: text that would be taken for a formula gets a leading apostrophe.
std::string csv_cell(std::string_view text);

}  // namespace pulsemill
