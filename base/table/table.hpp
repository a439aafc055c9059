#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"

namespace pulsemill {

/// A table of text cells, read from a file as people save it: Unicode or Windows-1252; commas, semicolons, tabs, bars
/// or spaces between cells; decimal commas; quotes; title rows, blank rows and "#" comments. Copies share their cells.
/// Rows and columns count from 0, and the header is not a row. All errors are InputError, with file, line and column.
class Table {
 public:
  struct Row {
    Origin origin;
    std::vector<std::string> cells;
  };

  static Table read(const std::filesystem::path& path);
  static Table parse(std::string_view bytes, const std::string& file);
  static Table parse(const DecodedText& text, const std::string& file);

  /// Reads what `canonical` wrote, in any release, and guesses at nothing. `origin` is of the line before it.
  static Table restore(std::string_view text, const Origin& origin);

  /// The rows in the next piece of the same file, under the same header. There may be none.
  [[nodiscard]] Table continued(const DecodedText& piece) const;

  /// Short rows are filled with blanks.
  Table(Origin origin, std::vector<std::string> header, const std::vector<Row>& rows);

  [[nodiscard]] const std::string& file() const;
  [[nodiscard]] std::size_t rows() const;  ///< at least 1, unless it is `continued`
  [[nodiscard]] std::size_t columns() const;

  /// False if the file starts with numbers. The names in header() are then empty.
  [[nodiscard]] bool has_header() const;
  [[nodiscard]] const std::vector<std::string>& header() const;

  /// The column of this name, or of the first of these names that is there. Names are compared by fold_name.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
  [[nodiscard]] std::optional<std::size_t> find_any(std::initializer_list<std::string_view> names) const;

  /// As find, but the column must be there.
  [[nodiscard]] std::size_t column(std::string_view name) const;

  /// Trimmed and unquoted. Refuses a spreadsheet's error value.
  [[nodiscard]] std::string text(std::size_t row, std::size_t column) const;

  /// Empty, or a mark for a missing value: NA, N/A, NaN, null or "-".
  [[nodiscard]] bool blank(std::size_t row, std::size_t column) const;

  /// As it stands, for a reader that makes no config of it.
  [[nodiscard]] std::string_view cell(std::size_t row, std::size_t column) const;

  /// The empty lines or rows that come just before it.
  [[nodiscard]] std::size_t blank_rows_before(std::size_t row) const;

  /// Whether at most half of its filled cells are numbers, as in a column of names, dates or remarks.
  [[nodiscard]] bool holds_remarks(std::size_t column) const;

  [[nodiscard]] bool is_number(std::size_t row, std::size_t column) const;
  [[nodiscard]] double number(std::size_t row, std::size_t column, Range range = {}) const;
  [[nodiscard]] std::int64_t integer(std::size_t row, std::size_t column, Range range = {}) const;
  [[nodiscard]] std::vector<double> numbers(std::size_t column, Range range = {}) const;

  [[nodiscard]] Origin origin(std::size_t row) const;
  [[nodiscard]] std::size_t line(std::size_t row) const;

  /// Throw "FILE: message", "FILE, line N: message" and "FILE, line N: column 'NAME': message".
  [[noreturn]] void fail(const std::string& message) const;
  [[noreturn]] void fail(std::size_t row, const std::string& message) const;
  [[noreturn]] void fail(std::size_t row, std::size_t column, const std::string& message) const;

  /// About how the file was saved.
  [[nodiscard]] Warnings warnings() const;

  /// Plain CSV that reads back as this table. Names that were looked up and columns that were read as numbers get
  /// one spelling, so the text does not depend on how the file was saved.
  [[nodiscard]] std::string canonical() const;

 private:
  struct Data;
  explicit Table(std::shared_ptr<Data> data);
  std::shared_ptr<Data> data_;
};

}  // namespace pulsemill
