#include "io/database/row_block.hpp"

#include <algorithm>

namespace pulsemill::io {

RowBlock::RowBlock(const Schema& schema, std::size_t bytes, std::size_t most_rows)
    : capacity_(std::clamp<std::size_t>(bytes / schema.row_bytes(), 1, most_rows)) {
  for (const Variable& variable : schema.variables) {
    const std::size_t row_bytes = schema.row_bytes(variable);
    columns_.push_back({variable.quantity.name, row_bytes, std::vector<std::byte>(capacity_ * row_bytes)});
  }
}

simulation::Row RowBlock::row(std::size_t index) {
  simulation::Row row;
  row.places.reserve(columns_.size());
  for (Column& column : columns_) row.places.emplace_back(&column.bytes[index * column.row_bytes], column.row_bytes);
  return row;
}

}  // namespace pulsemill::io
