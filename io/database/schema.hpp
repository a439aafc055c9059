#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/subject_list.hpp"
#include "io/format.hpp"
#include "simulation/layout.hpp"

namespace pulsemill::io {

struct Config;
using simulation::Attributes, simulation::Dimension, simulation::Type, simulation::Variable;
using simulation::failure_reason_name, simulation::filter_name, simulation::Status;

/// What a database holds, apart from `subject`, `status` and the checksums.
struct Schema : simulation::Layout {
  bool has_checksums = true;  ///< the files of version 0.1 have none, and a user may delete them
};

/// The variables that a run of this config stores. Throws InputError if two of them share a name.
Schema schema_for(const Config& config);

/// The size of an uncompressed database, in bytes, a little on the high side. A double, since a design may be vast.
double file_size(const Schema& schema, std::uint64_t subjects);

/// Consecutive rows, and where the first of them goes.
struct RowMove {
  Interval from;
  std::uint64_t to = 0;
};

/// Consecutive rows in memory, laid out as in the file, so that each variable goes out in one write.
/// Variables are counted in the schema's order.
class RowBlock {
 public:
  static constexpr std::size_t usual_bytes = 16'000'000;

  /// Enough to keep so many threads busy.
  static std::size_t bytes_for(std::size_t threads) { return usual_bytes * (1 + threads / 8); }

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

  /// Of its first rows, which are these subjects'.
  [[nodiscard]] std::vector<Checksum> checksums(const SubjectList& subjects, std::size_t threads);

  /// Fills these rows with zeros, which is what a pending row holds.
  void clear(Interval rows);

  /// Copies rows from a block that has all of its variables.
  void take(const RowBlock& other, const std::vector<RowMove>& moves, std::size_t threads);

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
