#include "io/database/row_block.hpp"

#include <algorithm>
#include <limits>

namespace pulsemill::io {

RowBlock::RowBlock(const Schema& schema, std::size_t bytes, std::size_t most_rows)
    : capacity_(std::clamp<std::size_t>(bytes / schema.row_bytes(), 1, most_rows)) {
  for (const Variable& variable : schema.variables) {
    const std::size_t row_bytes = schema.row_bytes(variable);
    columns_.push_back({variable.type, row_bytes, std::vector<std::byte>(capacity_ * row_bytes)});
  }
}

void RowBlock::clear(std::size_t row) {
  for (std::size_t variable = 0; variable < columns_.size(); ++variable) {
    if (columns_[variable].type == Type::float32) {
      std::ranges::fill(values<float>(variable, row), std::numeric_limits<float>::quiet_NaN());
    } else if (columns_[variable].type == Type::float64) {
      std::ranges::fill(values<double>(variable, row), std::numeric_limits<double>::quiet_NaN());
    } else {
      std::ranges::fill(values<std::byte>(variable, row), std::byte{0});
    }
  }
}

}  // namespace pulsemill::io
