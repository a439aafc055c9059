#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/table/table.hpp"
#include "measurements/waves/formats/clock.hpp"

namespace pulsemill::measurements {

/// The column of a recording that is named for the time or holds clock times, if there is one.
std::optional<std::size_t> find_time_column(const Table& table, std::size_t first_row);

/// Reads that column row by row, and at the end works out its unit and direction.
class TimeColumn {
 public:
  /// `name` includes any unit.
  TimeColumn(std::size_t column, std::string name) : column_(column), name_(std::move(name)) {}

  /// A blank takes the time before it, as where a packet of samples has one stamp. Returns false if there is none.
  bool add(const Table& table, std::size_t row);

  /// In seconds. If the newest sample comes first, both the times and `values` are reversed. Throws InputError.
  std::vector<double> finish(std::vector<double>& values, const std::string& file, Warnings& warnings);

 private:
  /// The longest step in one direction.
  struct Step {
    double size = 0;
    std::size_t line = 0;
  };

  [[nodiscard]] double unit(const std::string& file, Warnings& warnings) const;

  std::size_t column_;
  std::string name_;
  std::optional<ClockTimes> clock_;
  std::vector<double> times_;
  Step back_, forth_;
};

}  // namespace pulsemill::measurements
