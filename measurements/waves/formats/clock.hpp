#pragma once

#include <optional>
#include <string>
#include <string_view>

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

}  // namespace pulsemill::measurements
