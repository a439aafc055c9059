#include "base/table/dialect.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "base/table/cell_number.hpp"
#include "base/table/records.hpp"
#include "base/text/words.hpp"
#include "base/units.hpp"

namespace pulsemill {
namespace {

using Records = std::vector<Record>;

/// The first records. Of a run of comments only the last is kept, as it may be the header.
Records sample(std::string_view text, char delimiter) {
  constexpr std::size_t most_records = 200, most_bytes = 1 << 20;
  Records records;
  RecordReader reader(text.substr(0, most_bytes), delimiter);
  for (Record record; records.size() < most_records && reader.next(record);) {
    if (record.comment && !records.empty() && records.back().comment) records.pop_back();
    records.push_back(record);
  }
  return records;
}

std::size_t count_numbers(const Record& record) {
  return record.comment ? 0 : std::count_if(record.cells.begin(), record.cells.end(), looks_numeric);
}

std::size_t count_filled(const Record& record) {
  return record.cells.size() - std::count_if(record.cells.begin(), record.cells.end(), looks_missing);
}

/// How many records this delimiter splits: into cells with a number among them, and at all.
std::pair<std::size_t, std::size_t> count_split(std::string_view text, char delimiter) {
  std::pair<std::size_t, std::size_t> count;
  for (const Record& record : sample(text, delimiter)) {
    if (record.comment || record.cells.size() < 2) continue;
    const bool only_pads_another = record.cells[0].ends_with(',') || record.cells[0].ends_with(';');
    if (only_pads_another) continue;
    count.first += count_numbers(record) > 0 ? 1 : 0;
    ++count.second;
  }
  return count;
}

/// A name above values like "80,5" is one column with decimal commas, not a title above two columns of integers.
bool is_one_column(const Records& by_comma) {
  if (by_comma.empty() || by_comma[0].comment || by_comma[0].cells.size() != 1) return false;
  return std::all_of(by_comma.begin() + 1, by_comma.end(), [](const Record& record) {
    return record.comment || record.cells.size() < 2 ||
           (record.cells.size() == 2 && !record.cells[0].empty() && parse_cell(join(record.cells, ","), ','));
  });
}

char detect_delimiter(std::string_view text) {
  // Commas also stand in numbers, and spaces in names, so each must do twice as well as those before it.
  char best = '\n';
  std::pair<std::size_t, std::size_t> best_count;
  for (const char delimiter : {'\t', ';', '|', ',', ' '}) {
    const auto count = count_split(text, delimiter);
    const bool no_numbers = count.first == 0 && best_count.first == 0 && delimiter != ' ';
    if (no_numbers ? count.second > 2 * best_count.second : count.first > 2 * best_count.first) {
      best = delimiter;
      best_count = count;
    }
  }
  if (best == ',' && is_one_column(sample(text, ','))) return '\n';
  if (best == ' ' && 2 * best_count.first < sample(text, '\n').size() - 1) {
    const Records lines = sample(text, '\n');  // a title with a number in it, above one column?
    if (count_numbers(lines.back()) == 1) return '\n';
  }
  return best;
}

bool is_bracketed(const std::string& cell) { return cell.starts_with('(') || cell.starts_with('['); }

bool is_unit(const std::string& cell) { return looks_missing(cell) || is_bracketed(cell) || is_lone_unit(cell); }

bool is_units_row(const Record& record, std::size_t columns) {
  const auto known = [](const std::string& cell) { return !looks_missing(cell) && is_unit(cell); };
  const std::size_t units = std::count_if(record.cells.begin(), record.cells.end(), known);
  return !record.comment && record.cells.size() <= columns && count_numbers(record) == 0 && units > 0 &&
         2 * units >= count_filled(record);
}

/// The names that a record would give as the header; none if it cannot be one.
std::vector<std::string> names_in(const Record& record, char delimiter) {
  std::vector<std::string> names;
  for (const std::string& cell : record.cells) {
    const bool date = cell.size() >= 8 && cell.find_first_not_of("0123456789-/.: T") == std::string::npos;
    if (date || looks_numeric(cell) || cell.ends_with(':')) return {};
    if (delimiter == ' ' && !names.empty() && is_bracketed(cell)) {
      names.back() += " " + cell;
    } else {
      names.push_back(cell);
    }
  }
  return names;
}

/// The first record with about as many numbers as is usual in the table, or the end if there are no numbers.
Records::const_iterator first_data(const Records& records) {
  std::vector<std::size_t> counts;
  for (const Record& record : records) {
    if (const std::size_t numbers = count_numbers(record); numbers > 0) counts.push_back(numbers);
  }
  if (counts.empty()) return records.end();
  std::sort(counts.begin(), counts.end());
  const std::size_t usual = counts[counts.size() / 2];
  return std::find_if(records.begin(), records.end(),
                      [&](const Record& record) { return 2 * count_numbers(record) > usual; });
}

/// The fullest record of names before the data, or the end. Of equals, the first of the last block of lines.
Records::const_iterator find_header(const Records& records, char delimiter) {
  const auto data = first_data(records);
  const std::size_t width = data == records.end() ? 1 : count_filled(*data);
  auto header = records.end();
  std::size_t most = width / 2;
  for (auto record = records.begin(); record != data; ++record) {
    const std::size_t names = names_in(*record, delimiter).size();
    if (record->comment) {
      if (header == records.end() && record + 1 == data && width > 1 && names == data->cells.size()) return record;
      continue;
    }
    if (names == 0 || (delimiter == ' ' && names != width)) continue;
    const std::size_t filled = std::min(names, count_filled(*record));
    const bool later_block = header != records.end() && data != records.end() &&
                             (record->line > (record - 1)->line + 1 || (width == 1 && !is_unit(record->cells[0])));
    if (filled > most || (filled == most && later_block)) {
      header = record;
      most = filled;
    }
  }
  return header;
}

/// After a first line such as "sep=;", the header or the first row usually comes next, and leaves nothing to detect.
/// Not so if there are comments or titles above the header, or units below it.
std::optional<TableDialect> plain_dialect(const Records& records, char delimiter) {
  TableDialect dialect{.delimiter = delimiter, .first_line = 2};
  if (records.empty() || count_numbers(records[0]) > 0) return dialect;
  const Record& first = records[0];
  const auto is_wider = [&](const Record& record) {
    return !record.comment && record.cells.size() > first.cells.size();
  };
  if (first.comment || std::ranges::any_of(records, is_wider)) return std::nullopt;
  const bool has_numbers_later = first_data(records) > records.begin() + 1 && first_data(records) != records.end();
  if (has_numbers_later && (first.cells.size() == 1 || is_units_row(records[1], first.cells.size())))
    return std::nullopt;
  dialect.header = first.cells;
  dialect.first_line = first.line + 1;
  return dialect;
}

}  // namespace

TableDialect detect_dialect(std::string_view text) {
  const bool is_declared = text.starts_with("sep=") && text.find('\n') == 5;
  TableDialect dialect{.delimiter = is_declared ? text[4] : detect_delimiter(text)};
  const Records records = sample(text.substr(is_declared ? 5 : 0), dialect.delimiter);
  if (is_declared) {
    if (const auto plain = plain_dialect(records, dialect.delimiter)) return *plain;
    dialect.first_line = 2;
  }
  const auto header = find_header(records, dialect.delimiter);
  if (header == records.end()) {
    const auto data = first_data(records);
    const auto first = std::find_if(records.begin(), data, [](const Record& record) {
      return !record.comment && record.cells.size() > 1 && looks_numeric(record.cells[0]);
    });
    if (first != records.end()) dialect.first_line = first->line;
    return dialect;
  }

  dialect.header = names_in(*header, dialect.delimiter);
  dialect.first_line = header->line + 1;
  if (const auto units = header + 1; units != records.end() && is_units_row(*units, dialect.header.size())) {
    for (std::size_t n = 0; n < units->cells.size(); ++n) {
      const std::string& unit = units->cells[n];
      if (!looks_missing(unit) && !fold_name(dialect.header[n]).ends_with("_" + fold_name(unit))) {
        dialect.header[n] += " " + unit;
      }
    }
    dialect.first_line = units->line + 1;
  }
  return dialect;
}

}  // namespace pulsemill
