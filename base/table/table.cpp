#include "base/table/table.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "base/files/input.hpp"
#include "base/table/cell_number.hpp"
#include "base/table/dialect.hpp"
#include "base/table/records.hpp"
#include "base/text/words.hpp"

namespace pulsemill {
namespace {

/// Starts a canonical text whose header or commas would not be found if it came back in a user's config.
constexpr std::string_view comma_declaration = "sep=,\n";

/// The marks of a blank that any release has stored. They are part of the file format, unlike `looks_missing`.
bool is_stored_blank(std::string_view cell) {
  static constexpr std::array<std::string_view, 6> marks{"", "na", "n/a", "nan", "null", "-"};
  return cell == "#N/A" || (cell.size() <= 4 && std::ranges::count(marks, lower_case(cell)) > 0);
}

std::string failed_formula(std::string_view cell) {
  return "found " + quote(cell) + ", a spreadsheet's error value; mend the formula, or empty the cell";
}

}  // namespace

struct Table::Data {
  /// How a column was read, for canonical().
  struct Use {
    std::string name;
    bool as_number = false;
    bool as_text = false;
  };

  Origin origin;
  std::vector<std::string> header;
  bool has_header = false;
  std::string letters;                       // of all cells, one after another
  std::vector<std::uint32_t> cell_start{0};  // into letters
  std::vector<std::uint32_t> row_start{0};   // into cell_start; a row may have fewer cells than there are columns
  std::vector<std::uint32_t> lines;
  std::vector<std::string> files;  // of each row, if they may differ from that of the table
  DecimalMarks marks;
  std::vector<std::string> folded_header;
  std::vector<Use> uses;
  TableDialect dialect;
  std::vector<std::uint32_t> blanks_before{0};  // each row; and then the end
  Warnings warnings;
  bool has_left_out_numbers = false;  // a comment that looks like a row of them

  void add_row(std::size_t line, const std::vector<std::string>& cells) {
    for (const std::string& text : cells) {
      letters += text;
      cell_start.push_back(letters.size());
      marks.observe(text);
    }
    row_start.push_back(cell_start.size() - 1);
    lines.push_back(line);
  }

  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const {
    const std::size_t index = row_start.at(row) + column;
    if (index >= row_start.at(row + 1)) return {};
    return std::string_view(letters).substr(cell_start[index], cell_start[index + 1] - cell_start[index]);
  }

  [[nodiscard]] std::optional<double> number_in(std::string_view text) const {
    return origin.is_stored() ? parse_number(text) : marks.read(text);
  }

  /// Whether the first column is one of names, which may be numbers all the same.
  [[nodiscard]] bool starts_with_names(const Record& record) const {
    const std::string title = fold_name(header.front());
    return std::ranges::count(std::array{"id", "name", "label", "notes", "remarks"}, title) > 0 ||
           !looks_numeric(lines.empty() ? record.cells[0] : cell(0, 0));
  }

  /// Half as full of numbers as the header is of names; or with no prose in its first cell, or in any of the others.
  [[nodiscard]] bool is_like_row(const Record& record) const {
    if (record.is_spaced || record.cells.size() < 2 || record.cells.size() > header.size()) return false;
    const std::size_t numbers = std::ranges::count_if(record.cells, looks_numeric);
    const auto is_prose = [&](const std::string& text) {
      return dialect.delimiter == ' ' || text.find(' ') != text.npos;
    };
    return (numbers >= 2 && 2 * numbers >= header.size()) || !is_prose(record.cells[0]) ||
           std::none_of(record.cells.begin() + 1, record.cells.end(), is_prose);
  }

  /// A name such as "#3 right" starts a row, if the column holds names. Any other comment that is like a row is left
  /// out with a warning.
  void weigh_comment(Record& record, std::size_t line) {
    if (!has_header || !is_like_row(record)) return;
    const bool has_names = starts_with_names(record);
    if (!has_names && std::exchange(has_left_out_numbers, true)) return;
    record.comment = !has_names || record.cells[0].empty() || !is_digit(record.cells[0][0]);
    record.cells[0].insert(0, "#");
    warnings.push_back(Origin{origin.file, line}.text() + ": " + quote(record.cells[0]) +
                       (!record.comment ? " is taken for a name; to make the row a comment, put a space after the #"
                        : has_names     ? " starts a comment that looks like a whole row, and is left out; to keep it, "
                                          "put the name in double quotes, and to be rid of this, a space after the #"
                                        : " starts a comment that looks like a whole row, and is left out, as is any "
                                          "like it below; to be rid of this, put a space after each #"));
  }

  void add_rows(const DecodedText& piece) {
    RecordReader reader(piece.text, dialect.delimiter);
    Record record;
    while (reader.next(record)) {
      const std::size_t line = record.line + piece.first_line - 1;
      const auto fail = [&](const std::string& message) { throw InputError({origin.file, line}, message); };
      if (record.unclosed_quote) fail("a double quote opens here and is never closed");
      if (record.cells.size() > RecordReader::max_cells) {
        fail("more than the limit of " + std::to_string(RecordReader::max_cells) + " columns");
      }
      if (line < dialect.first_line || record.cells == dialect.header) continue;
      if (record.comment) weigh_comment(record, line);
      if (record.comment) continue;
      if (record.cells.size() > header.size()) {
        if (has_header) {
          fail("found " + std::to_string(record.cells.size()) + " cells under a header of " +
               std::to_string(header.size()) + "; name every column, and quote any cell that holds the separator");
        }
        header.resize(record.cells.size());
      }
      add_row(line, record.cells);
      blanks_before.back() += record.blanks_before;
      blanks_before.push_back(0);
    }
    blanks_before.back() += record.blanks_before;
  }

  void require_rows() const {
    if (lines.empty())
      throw InputError(origin, has_header ? "the table has a header but no rows" : "the table is empty");
  }

  void finish() {
    for (const std::string& name : header) {
      folded_header.push_back(fold_name(name));
      uses.push_back({.name = name});
    }
  }
};

Table::Table(std::shared_ptr<Data> data) : data_(std::move(data)) { data_->finish(); }

Table::Table(Origin origin, std::vector<std::string> header, const std::vector<Row>& rows)
    : data_(
          std::make_shared<Data>(Data{.origin = std::move(origin), .header = std::move(header), .has_header = true})) {
  for (const Row& row : rows) {
    data_->add_row(row.origin.line, row.cells);
    data_->files.push_back(row.origin.file);
    data_->blanks_before.push_back(0);
  }
  data_->require_rows();
  data_->finish();
}

Table Table::read(const std::filesystem::path& path) { return parse(read_file(path), path.string()); }

Table Table::parse(std::string_view bytes, const std::string& file) {
  Warnings warnings;
  Table table = parse(DecodedText{decode_text(bytes, file, warnings)}, file);
  table.data_->warnings.insert(table.data_->warnings.begin(), warnings.begin(), warnings.end());
  return table;
}

Table Table::restore(std::string_view text, const Origin& origin) {
  const std::size_t declarations = text.starts_with(comma_declaration) ? 1 : 0;
  auto data = std::make_shared<Data>(Data{.origin = origin.at_line(0)});
  RecordReader reader(text.substr(declarations * comma_declaration.size()), ',');
  for (Record record; reader.next(record);) {
    const Origin place = origin.at_line(origin.line + declarations + record.line);
    if (record.line == 1 &&
        std::ranges::none_of(record.cells, [](const std::string& cell) { return parse_number(cell).has_value(); })) {
      data->header = record.cells;
      data->has_header = true;
      continue;
    }
    if (record.comment || record.unclosed_quote || (data->has_header && record.cells.size() > data->header.size())) {
      throw InputError(place, "this is not a row as pulsemill writes one");
    }
    data->header.resize(std::max(data->header.size(), record.cells.size()));
    data->add_row(place.line, record.cells);
    data->blanks_before.push_back(0);
  }
  data->require_rows();
  return Table(std::move(data));
}

Table Table::parse(const DecodedText& text, const std::string& file) {
  const TableDialect dialect = detect_dialect(text.text);
  auto data = std::make_shared<Data>(
      Data{.origin = {file}, .header = dialect.header, .has_header = !dialect.header.empty(), .dialect = dialect});
  if (dialect.delimiter == ';' && text.text.find('.') == std::string::npos) data->marks.observe("0,5");  // by custom
  data->add_rows(text);
  data->require_rows();
  return Table(std::move(data));
}

Table Table::continued(const DecodedText& piece) const {
  auto data = std::make_shared<Data>(Data{.origin = data_->origin,
                                          .header = data_->header,
                                          .has_header = data_->has_header,
                                          .marks = data_->marks,
                                          .dialect = data_->dialect,
                                          .blanks_before = {data_->blanks_before.back()}});
  data->add_rows(piece);
  return Table(std::move(data));
}

const std::string& Table::file() const { return data_->origin.file; }
std::size_t Table::rows() const { return data_->lines.size(); }
std::size_t Table::columns() const { return data_->header.size(); }
bool Table::has_header() const { return data_->has_header; }
const std::vector<std::string>& Table::header() const { return data_->header; }

std::optional<std::size_t> Table::find(std::string_view name) const {
  const std::vector<std::string>& names = data_->folded_header;
  const std::string wanted = fold_name(name);
  const auto found = std::find(names.begin(), names.end(), wanted);
  if (wanted.empty() || found == names.end()) return std::nullopt;
  if (std::find(found + 1, names.end(), wanted) != names.end()) {
    fail("two columns are named " + quote(name) + "; remove or rename one");
  }
  const std::size_t index = found - names.begin();
  data_->uses[index].name = name;
  return index;
}

std::optional<std::size_t> Table::find_any(std::initializer_list<std::string_view> names) const {
  for (const std::string_view name : names) {
    if (const auto found = find(name)) return found;
  }
  return std::nullopt;
}

std::size_t Table::column(std::string_view name) const {
  if (const auto found = find(name)) return *found;
  fail("no column is named " + quote(name) + "; " +
       (has_header() ? "the header is " + quote(join(header())) : "the table needs a header"));
}

std::string Table::text(std::size_t row, std::size_t column) const {
  data_->uses.at(column).as_text = true;
  const std::string_view words = cell(row, column);
  if (starts_with_spreadsheet_error(words) && !data_->origin.is_stored()) fail(row, column, failed_formula(words));
  return std::string(words);
}

std::string_view Table::cell(std::size_t row, std::size_t column) const { return data_->cell(row, column); }

bool Table::blank(std::size_t row, std::size_t column) const {
  const std::string_view words = cell(row, column);
  return data_->origin.is_stored() ? is_stored_blank(words) : looks_missing(words);
}

std::size_t Table::blank_rows_before(std::size_t row) const { return data_->blanks_before.at(row); }

bool Table::holds_remarks(std::size_t column) const {
  std::size_t numbers = 0, words = 0;
  for (std::size_t row = 0; row < rows(); ++row) {
    if (blank(row, column)) continue;
    ++(is_number(row, column) || starts_with_spreadsheet_error(cell(row, column)) ? numbers : words);
  }
  if (numbers <= words) data_->uses.at(column).as_text = true;
  return numbers <= words;
}

std::vector<std::string> Table::warnings() const { return data_->warnings; }

bool Table::is_number(std::size_t row, std::size_t column) const {
  return data_->origin.is_stored() ? parse_number(cell(row, column)).has_value() : looks_numeric(cell(row, column));
}

double Table::number(std::size_t row, std::size_t column, Range range) const {
  const std::string_view cell = data_->cell(row, column);
  const auto value = data_->number_in(cell);
  if (!value && is_number(row, column)) {
    fail(row, column,
         quote(cell) + " is ambiguous, as its mark could be the decimal one or separate thousands; use one decimal " +
             "mark in the whole table, and no thousands separators");
  }
  if (!value && starts_with_spreadsheet_error(cell)) fail(row, column, failed_formula(cell));
  if (!value || !range.contains(*value)) {
    fail(row, column, "expected a number" + range.text() + ", found " + (cell.empty() ? "an empty cell" : quote(cell)));
  }
  data_->uses.at(column).as_number = true;
  return *value;
}

std::int64_t Table::integer(std::size_t row, std::size_t column, Range range) const {
  if (const auto whole = whole_number(number(row, column, range))) return *whole;
  fail(row, column, "expected a whole number, found " + quote(data_->cell(row, column)));
}

std::vector<double> Table::numbers(std::size_t column, Range range) const {
  std::vector<double> values(rows());
  for (std::size_t row = 0; row < values.size(); ++row) values[row] = number(row, column, range);
  return values;
}

std::size_t Table::line(std::size_t row) const { return data_->lines.at(row); }

Origin Table::origin(std::size_t row) const {
  return {data_->files.empty() ? file() : data_->files.at(row), data_->lines.at(row), data_->origin.author};
}

void Table::fail(const std::string& message) const { throw InputError(data_->origin, message); }

void Table::fail(std::size_t row, const std::string& message) const { throw InputError(origin(row), message); }

void Table::fail(std::size_t row, std::size_t column, const std::string& message) const {
  const std::string& name = header().at(column);
  fail(row, "column " + (name.empty() ? std::to_string(column + 1) : quote(name)) + ": " + message);
}

std::string Table::canonical() const {
  std::string csv;
  std::vector<std::string> names;
  if (has_header()) {
    for (const Data::Use& use : data_->uses) csv += csv_quoted(names.emplace_back(use.name)) + ',';
    csv.back() = '\n';
  }
  const std::size_t first_line = 1 + std::count(csv.begin(), csv.end(), '\n');
  for (std::size_t row = 0; row < rows(); ++row) {
    std::vector<std::string> cells;
    for (std::size_t column = 0; column < data_->row_start[row + 1] - data_->row_start[row]; ++column) {
      const std::string_view cell = data_->cell(row, column);
      const Data::Use& use = data_->uses.at(column);
      const auto value = use.as_text && !use.as_number ? std::nullopt : data_->number_in(cell);
      const bool missing = !use.as_text && looks_missing(cell);
      cells.push_back(value ? format_number(*value) : missing ? "" : csv_quoted(cell));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    csv += (cells.empty() ? "NA" : join(cells, ",")) + '\n';
  }
  const TableDialect seen = detect_dialect(csv);
  return seen.delimiter == ',' && seen.header == names && seen.first_line == first_line
             ? csv
             : std::string(comma_declaration) + csv;
}

}  // namespace pulsemill
