#include "io/database/schema.hpp"

#include <algorithm>

#include "io/config/config.hpp"

namespace pulsemill::io {

Schema schema_for(const Config& config) { return {layout_for(config)}; }

double file_size(const Schema& schema, std::uint64_t subjects) {
  constexpr double header = 32e3, per_variable = 1e3, per_label = 64, number_and_status = 13;
  double bytes = header + per_variable * schema.variables.size();
  for (const Dimension& axis : schema.dimensions) bytes += per_label * axis.labels.size() + 8.0 * axis.values.size();
  for (const auto& [name, text] : schema.attributes) bytes += text.size();
  return bytes + (schema.row_bytes() + number_and_status) * static_cast<double>(subjects);
}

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
