#include "base/table/records.hpp"

#include <algorithm>
#include <cstdint>

#include "base/table/cell_number.hpp"
#include "base/text/words.hpp"

namespace pulsemill {

bool RecordReader::next(Record& record) {
  for (record.blanks_before = 0; !rest_.empty(); record.blanks_before += record.comment ? 0 : 1) {
    read_record(record);
    while (!record.cells.empty() && record.cells.back().empty()) record.cells.pop_back();
    if (!record.cells.empty() || record.unclosed_quote) return true;
  }
  return false;
}

void RecordReader::read_record(Record& record) {
  record.line = line_++;
  record.cells.clear();
  record.unclosed_quote = false;
  skip_padding();
  record.comment = rest_.starts_with('#') && !starts_with_spreadsheet_error(rest_);
  if (record.comment) rest_.remove_prefix(1);
  record.is_spaced = rest_.starts_with(' ') || rest_.starts_with('\t');
  for (bool more = true; more;) {
    std::string cell = read_cell(record);
    if (record.cells.size() <= most_cells_) record.cells.push_back(std::move(cell));
    more = !rest_.empty() && rest_.front() != '\n';
    if (!rest_.empty()) rest_.remove_prefix(1);
  }
}

std::string RecordReader::read_cell(Record& record) {
  skip_padding();
  std::string cell;
  if (rest_.starts_with('"') && !record.comment) {
    do {  // a doubled quote stands for one
      const std::size_t close = rest_.find('"', 1);
      if (close == std::string_view::npos) {
        record.unclosed_quote = true;
        rest_ = {};
        return cell;
      }
      cell += rest_.substr(1, close - 1);
      rest_.remove_prefix(close + 1);
      if (rest_.starts_with('"')) cell += '"';
    } while (rest_.starts_with('"'));
    line_ += std::count(cell.begin(), cell.end(), '\n');
  }
  const std::size_t length =
      std::find_if(
          rest_.begin(), rest_.end(),
          [this](char byte) { return byte == '\n' || byte == delimiter_ || (delimiter_ == ' ' && byte == '\t'); }) -
      rest_.begin();
  cell += rest_.substr(0, length);
  rest_.remove_prefix(length);
  if (delimiter_ == '\n') cell.erase(cell.find_last_not_of(",; \t") + 1);  // the separator of a lone column
  return std::string(trim(cell));
}

void RecordReader::skip_padding() {
  rest_.remove_prefix(std::min(rest_.size(), rest_.find_first_not_of(delimiter_ == '\t' ? " " : " \t")));
}

Record record_of(std::string_view line, char delimiter) {
  Record record;
  RecordReader(line, delimiter, SIZE_MAX).next(record);
  return record;
}

std::string csv_quoted(std::string_view text) {
  const bool plain = text.find_first_of(",;|\t\"\r\n") == std::string_view::npos && !text.starts_with('#');
  return plain ? std::string(text) : '"' + replace_all(text, "\"", "\"\"") + '"';
}

std::string csv_cell(std::string_view text) {
  const bool formula = trim(text).find_first_of("=+-@") == 0 || text.find_first_of("\t\r") == 0;
  return formula ? csv_quoted("'" + std::string(text)) : csv_quoted(text);
}

}  // namespace pulsemill
