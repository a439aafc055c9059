#include "measurements/waves/formats/table/preamble.hpp"

#include <algorithm>
#include <regex>
#include <vector>

#include "base/table/cell_number.hpp"
#include "base/table/dialect.hpp"
#include "base/table/records.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/table/time_column.hpp"

namespace pulsemill::measurements {
namespace {

using Lines = std::vector<std::string_view>;

/// The first that are not blank.
Lines first_lines(std::string_view text, std::size_t most) {
  Lines lines;
  while (!text.empty() && lines.size() < most) {
    const std::string_view line = text.substr(0, text.find('\n'));
    if (!trim(line).empty()) lines.push_back(line);
    text.remove_prefix(std::min(text.size(), line.size() + 1));
  }
  return lines;
}

/// From a line such as "Sampling rate (Hz);128" or "fs = 1 kHz".
std::optional<double> rate_in(const Lines& lines) {
  static const std::regex label(
      R"((sampl(e|ing)[ _]?(rate|freq[a-z]*)|^[^a-z]*(fs|rate|frequency))[^0-9a-z]*(k?hz)?[^0-9a-z]*)"
      R"(([0-9]+([.,][0-9]+)?) *(khz)?)");
  for (const std::string_view line : lines) {
    const std::string text = lower_case(line.substr(0, 200));
    std::smatch found;
    if (!std::regex_search(text, found, label)) continue;
    const double rate = parse_number(replace_all(found.str(6), ",", ".")).value_or(0);
    if (rate > 0) return found.str(5) == "khz" || found[8].matched ? 1000 * rate : rate;
  }
  return std::nullopt;
}

/// Empatica's files give the time of the start and then the rate, with no words.
std::optional<double> bare_rate(const Lines& lines) {
  const auto is_moment = [](std::string_view line) {
    return parse_number(trim(line)).value_or(0) >= 1e9 || (ClockTimes::reads(line) && line.find(',') == line.npos);
  };
  if (lines.size() < 3 || !is_moment(lines[0]) || is_moment(lines[2])) return std::nullopt;
  const double rate = parse_number(trim(lines[1])).value_or(0);
  return Range::between(1, 1e5).contains(rate) ? std::optional(rate) : std::nullopt;
}

/// How many lines come before the header. The samples begin at the first five lines in a row that are like the last.
std::size_t preamble_lines(const Lines& lines) {
  constexpr std::size_t run = 5, tail = 50;
  if (lines.size() < 2 * run) return 0;
  const char* const from = lines[lines.size() - std::min(tail, lines.size() / 2)].data();
  const char delimiter = detect_dialect({from, lines.back().data() + lines.back().size()}).delimiter;
  struct Shape {
    std::size_t numbers = 0, words = 0;
    bool operator==(const Shape&) const = default;
  };
  std::vector<Shape> shapes;
  for (const std::string_view line : lines) {
    const Record record = record_of(line, delimiter);
    Shape& shape = shapes.emplace_back();
    for (const std::string& cell : record.cells) {
      const bool is_number = looks_numeric(cell) || looks_missing(cell) || starts_with_spreadsheet_error(cell);
      ++(is_number && !record.comment ? shape.numbers : shape.words);
    }
    if (shape.words > 0 && std::ranges::none_of(record.cells, looks_numeric)) shape.numbers = 0;
  }
  std::vector<Shape> last(shapes.begin() + shapes.size() / 2, shapes.end());
  std::ranges::sort(last, {}, [](const Shape& shape) { return std::pair(shape.numbers, shape.words); });
  const Shape usual = last[last.size() / 2];
  const auto body = std::search_n(shapes.begin(), shapes.end(), run, usual);
  if (usual.numbers == 0 || body == shapes.end()) return 0;

  const auto is_words = [](const Shape& shape) { return shape.numbers == 0; };
  const auto is_wide = [&](const Shape& shape) { return is_words(shape) && shape.words >= usual.numbers; };
  const auto back = std::make_reverse_iterator(body);
  const auto header = std::find_if(back, shapes.rend(), is_wide);
  if (header != shapes.rend()) {
    // A line of words above may be the true header, over one of units. In a lone column it has no separator.
    const std::size_t line = header.base() - shapes.begin() - 1;
    const bool is_lone = delimiter == '\n' && line > 0;
    if (is_lone && lines[line - 1].find_first_of(",;|\t") != std::string_view::npos) return line;
    if (is_lone && is_words(shapes[line - 1])) return line - 1;
    return std::find_if_not(header, shapes.rend(), is_words).base() - shapes.begin();
  }
  const auto has_more_words = [&](const Shape& shape) { return shape.words > usual.words && !is_words(shape); };
  return std::find_if(back, shapes.rend(), has_more_words).base() - shapes.begin();
}

/// That of a line of many numbers, or '\n'.
char row_delimiter(std::string_view line) {
  constexpr std::ptrdiff_t fewest_cells = 30;
  line = line.substr(0, 10'000);
  const bool has_decimal_commas = line.find(", ") == std::string_view::npos;
  for (const char delimiter : {'\t', ';', '|', has_decimal_commas ? ' ' : ',', ','}) {
    if (std::ranges::count(line, delimiter) < fewest_cells) continue;
    if (std::ranges::count_if(record_of(line, delimiter).cells, looks_numeric) >= fewest_cells) return delimiter;
  }
  return '\n';
}

}  // namespace

std::optional<double> take_preamble(std::string& text) {
  constexpr std::size_t most_lines = 1000;
  if (text.starts_with("sep=")) return std::nullopt;
  const Lines lines = first_lines(text, most_lines);
  std::optional<double> rate = bare_rate(lines);
  const std::size_t count = rate ? 2 : preamble_lines(lines);
  if (!rate) rate = rate_in(lines);
  if (count > 0) {
    const std::size_t length = lines[count].data() - text.data();
    text.replace(0, length, std::count(text.begin(), text.begin() + length, '\n'), '\n');
  }
  return rate;
}

bool starts_with_long_row(std::string_view text) { return std::min(text.find('\n'), text.size()) > 100'000; }

std::optional<double> turn_rows_to_columns(std::string& text) {
  constexpr std::size_t most_lines = 12;
  const Lines lines = first_lines(text, most_lines + 1);
  if (lines.size() > most_lines) return std::nullopt;
  Lines preamble;
  std::vector<Record> rows;
  std::size_t length = 0;
  for (std::string_view line : lines) {
    if (line.starts_with('[') && trim(line).ends_with(']')) line = line.substr(1, line.rfind(']') - 1);
    if (const char delimiter = row_delimiter(line); delimiter == '\n') {
      preamble.push_back(line);
    } else {
      length = std::max(length, rows.emplace_back(record_of(line, delimiter)).cells.size());
    }
  }
  if (rows.empty()) return std::nullopt;
  const std::optional<double> rate = rate_in(preamble);
  text = "sep=\t\n";
  for (std::size_t n = 0; n < length; ++n) {
    for (const Record& row : rows) text.append(n < row.cells.size() ? row.cells[n] : "").push_back('\t');
    text.back() = '\n';
  }
  return rate;
}

}  // namespace pulsemill::measurements
