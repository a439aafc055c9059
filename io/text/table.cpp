#include "io/text/table.hpp"

#include <algorithm>
#include <utility>

#include "io/text/cell_number.hpp"
#include "io/text/csv_cell.hpp"
#include "io/text/records.hpp"
#include "io/text/table_layout.hpp"
#include "io/text/text_file.hpp"
#include "io/text/words.hpp"

namespace pulsemill::io {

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

  void finish() {
    if (lines.empty())
      throw InputError(origin, has_header ? "the table has a header but no rows" : "the table is empty");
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
  }
  data_->finish();
}

Table Table::read(const std::filesystem::path& path) { return parse(read_file(path), path.string()); }

Table Table::parse(std::string_view bytes, const std::string& file) {
  const std::string text = decode_text(bytes, file);
  const TableLayout layout = detect_layout(text);
  auto data =
      std::make_shared<Data>(Data{.origin = {file}, .header = layout.header, .has_header = !layout.header.empty()});
  if (layout.delimiter == ';' && text.find('.') == std::string::npos) data->marks.observe("0,5");  // as is the custom

  RecordReader reader(text, layout.delimiter);
  for (Record record; reader.next(record);) {
    const auto fail = [&](const std::string& message) { throw InputError({file, record.line}, message); };
    if (record.unclosed_quote) fail("a double quote opens here and is never closed");
    if (record.cells.size() > RecordReader::max_cells) {
      fail("more than the limit of " + std::to_string(RecordReader::max_cells) + " columns");
    }
    if (record.comment || record.line < layout.first_line || record.cells == layout.header) continue;
    if (record.cells.size() > data->header.size()) {
      if (data->has_header) {
        fail("found " + std::to_string(record.cells.size()) + " cells under a header of " +
             std::to_string(data->header.size()) + "; name every column, and quote any cell that holds the separator");
      }
      data->header.resize(record.cells.size());
    }
    data->add_row(record.line, record.cells);
  }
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
  return std::string(data_->cell(row, column));
}

bool Table::blank(std::size_t row, std::size_t column) const { return looks_missing(data_->cell(row, column)); }

bool Table::is_number(std::size_t row, std::size_t column) const { return looks_numeric(data_->cell(row, column)); }

double Table::number(std::size_t row, std::size_t column, Range range) const {
  const std::string_view cell = data_->cell(row, column);
  const auto value = data_->marks.read(cell);
  if (!value && looks_numeric(cell)) {
    fail(row, column,
         quote(cell) + " is ambiguous, as its mark could be the decimal one or separate thousands; use one decimal " +
             "mark in the whole table, and no thousands separators");
  }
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

Origin Table::origin(std::size_t row) const {
  return {data_->files.empty() ? file() : data_->files.at(row), data_->lines.at(row)};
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
      const auto value = use.as_text && !use.as_number ? std::nullopt : data_->marks.read(cell);
      const bool missing = !use.as_text && looks_missing(cell);
      cells.push_back(value ? format_number(*value) : missing ? "" : csv_quoted(cell));
    }
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    csv += (cells.empty() ? "NA" : join(cells, ",")) + '\n';
  }
  const TableLayout seen = detect_layout(csv);
  return seen.delimiter == ',' && seen.header == names && seen.first_line == first_line ? csv : "sep=,\n" + csv;
}

}  // namespace pulsemill::io
