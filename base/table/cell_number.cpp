#include "base/table/cell_number.hpp"

#include <algorithm>
#include <array>
#include <string>

#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

/// Whether these are one to three digits and then groups of three, as in "12,345,678".
bool is_grouped(std::string_view whole, char separator) {
  if (whole.size() % 4 == 0 || whole.front() == '0') return false;
  for (std::size_t n = 0; n < whole.size(); ++n) {
    if ((whole.size() - n) % 4 == 0 ? whole[n] != separator : !is_digit(whole[n])) return false;
  }
  return true;
}

}  // namespace

std::optional<double> parse_cell(std::string_view cell, char decimal_mark) {
  const char other_mark = decimal_mark == '.' ? ',' : '.';
  if (decimal_mark == '.' || cell.find('.') == std::string_view::npos) {
    if (const auto plain = parse_number(cell)) return plain;
  }
  const std::size_t first_digit = cell.find_first_of("0123456789");
  if (first_digit > 4) return std::nullopt;  // no more than a sign and a mark come before it

  std::string text = replace_all(replace_all(cell, "\u00A0", " "), "\u202F", " ");
  const std::size_t begin = text.find_first_of("0123456789.,");
  const std::size_t end = std::min(text.find(decimal_mark), text.size());
  for (const char separator : {other_mark, ' ', '\''}) {
    if (is_grouped(std::string_view(text).substr(begin, end - begin), separator)) {
      text.erase(std::remove(text.begin() + begin, text.begin() + end, separator), text.begin() + end);
      break;
    }
  }
  if (text.find(other_mark) != std::string::npos) return std::nullopt;
  std::replace(text.begin(), text.end(), ',', '.');
  return parse_number(text);
}

bool looks_numeric(std::string_view cell) { return parse_cell(cell, '.') || parse_cell(cell, ','); }

bool looks_missing(std::string_view cell) {
  static constexpr std::array<std::string_view, 6> words{"", "na", "n/a", "nan", "null", "-"};
  return cell.size() <= 4 && std::find(words.begin(), words.end(), lower_case(cell)) != words.end();
}

bool starts_with_spreadsheet_error(std::string_view text) {
  if (text.starts_with("Err:5")) return true;  // LibreOffice's
  if (!text.starts_with('#')) return false;
  const std::size_t end = std::min(text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ/0", 1), text.size());
  const std::string_view word = text.substr(1, end - 1);
  const bool is_lookup = word == "N/A" || word == "NV" || word == "N/B" || word == "N/D";  // in several languages
  return is_lookup || (!word.empty() && end < text.size() && (text[end] == '!' || text[end] == '?'));
}

void DecimalMarks::observe(std::string_view cell) {
  const bool has_point = cell.find('.') != std::string_view::npos, has_comma = cell.find(',') != std::string_view::npos;
  if (!has_comma && (point_ || !has_point)) return;
  if (!has_point && comma_) return;
  const bool by_point = parse_cell(cell, '.').has_value(), by_comma = parse_cell(cell, ',').has_value();
  point_ = point_ || (by_point && !by_comma);
  comma_ = comma_ || (by_comma && !by_point);
}

std::optional<double> DecimalMarks::read(std::string_view cell) const {
  const bool has_comma = cell.find(',') != std::string_view::npos;
  const auto by_point = parse_cell(cell, '.');
  if (by_point && !has_comma && (point_ || !comma_)) return by_point;
  const auto by_comma = parse_cell(cell, ',');
  if (!by_point || !by_comma || *by_point == *by_comma) return by_point ? by_point : by_comma;
  return has_comma && comma_ && !point_ ? by_comma : std::nullopt;
}

}  // namespace pulsemill
