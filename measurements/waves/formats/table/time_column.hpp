#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/table/table.hpp"
#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// Reads a column of clock times, such as "2024-03-01T10:00:00.010Z", "1/3/24 10:00:00,01 AM" and "[0:00.008]".
/// Only a change of the date counts, as one day, so the order of day and month does not matter.
class ClockTimes {
 public:
  static bool reads(std::string_view cell);

  /// The seconds since the first cell; nothing if this one is no time.
  std::optional<double> next(std::string_view cell);

 private:
  bool has_started_ = false;
  std::string date_;
  double last_ = 0, offset_ = 0;  // the clock's last reading, and what is added to it
};

/// The column of a recording that is named for the time or holds clock times, if there is one.
std::optional<std::size_t> find_time_column(const Table& table, std::size_t first_row);

/// Reads that column row by row, and at the end works out its unit and direction.
class TimeColumn {
 public:
  /// `name` includes any unit. The options must outlive this object.
  TimeColumn(std::size_t column, std::string name, const WaveOptions& options)
      : column_(column), name_(std::move(name)), options_(options) {}

  /// A blank takes the time before it, as where a packet of samples has one stamp. Returns false if there is none.
  bool add(const Table& table, std::size_t row);

  /// The same for a time that is already a number, or NaN. `line` is for messages.
  bool add(double time, std::size_t line);

  /// Gives the track its times, in seconds. If the newest sample comes first, it is reversed. Throws InputError.
  void finish(Track& track, const TrackRequest& request);

 private:
  /// The longest step in one direction.
  struct Step {
    double size = 0;
    std::size_t line = 0;
  };

  [[nodiscard]] double unit(const std::string& file, Warnings& warnings) const;

  std::size_t column_;
  std::string name_;
  const WaveOptions& options_;
  std::optional<ClockTimes> clock_;
  std::vector<double> times_;
  std::size_t stamps_ = 0;  // the times that were not blank
  Step back_, forth_;
};

}  // namespace pulsemill::measurements
