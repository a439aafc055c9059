#include "io/database/schema.hpp"

#include <algorithm>
#include <cstring>

#include "base/threads.hpp"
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

std::vector<Checksum> RowBlock::checksums(const SubjectList& subjects, std::size_t threads) {
  std::vector<Checksum> sums(subjects.size());
  in_parallel(threads, threads, [&](std::size_t part) {
    for (std::size_t i = sums.size() * part / threads; i < sums.size() * (part + 1) / threads; ++i) {
      sums[i] = checksum_of(row(i), subjects.at(i));
    }
  });
  return sums;
}

void RowBlock::clear(Interval rows) {
  for (Column& column : columns_) {
    std::memset(&column.bytes[rows.first * column.row_bytes], 0, rows.count * column.row_bytes);
  }
}

void RowBlock::take(const RowBlock& other, const std::vector<RowMove>& moves, std::size_t threads) {
  in_parallel(threads, columns_.size(), [&](std::size_t own) {
    Column& column = columns_[own];
    const std::size_t variable = std::ranges::find(other.columns_, column.name, &Column::name) - other.columns_.begin();
    for (const auto [from, to] : moves) {
      const std::span<const std::byte> source = other.bytes(variable, from);
      std::memcpy(&column.bytes[to * column.row_bytes], source.data(), source.size());
    }
  });
}

}  // namespace pulsemill::io
