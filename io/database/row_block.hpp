#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// Consecutive rows in memory, laid out as in the file, so that each variable goes out in one write.
/// Variables are counted in the schema's order.
class RowBlock {
 public:
  static constexpr std::size_t usual_bytes = 16'000'000;

  /// Takes as many rows as fit in `bytes`, from 1 to `most_rows`.
  RowBlock(const Schema& schema, std::size_t bytes, std::size_t most_rows);

  [[nodiscard]] std::size_t capacity() const { return capacity_; }
  [[nodiscard]] std::size_t variables() const { return columns_.size(); }
  [[nodiscard]] const std::string& name(std::size_t variable) const { return columns_[variable].name; }

  [[nodiscard]] std::span<const std::byte> bytes(std::size_t variable, Interval rows) const {
    const Column& column = columns_[variable];
    return std::span(column.bytes).subspan(rows.first * column.row_bytes, rows.count * column.row_bytes);
  }
  [[nodiscard]] std::byte* data(std::size_t variable) { return columns_[variable].bytes.data(); }

  [[nodiscard]] simulation::Row row(std::size_t index);

 private:
  struct Column {
    std::string name;
    std::size_t row_bytes;
    std::vector<std::byte> bytes;
  };

  std::size_t capacity_;
  std::vector<Column> columns_;
};

}  // namespace pulsemill::io
