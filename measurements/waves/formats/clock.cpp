#include "measurements/waves/formats/clock.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

constexpr double hour = 3600, day = 24 * hour;

struct ClockReading {
  double seconds = 0;  ///< since midnight, or since the hour
  double dial = day;   ///< after which the clock starts again
  double zone = 0;     ///< s ahead of UTC
  std::string date;
};

/// Takes the digits at the front, as a whole number. `scale` is ten to the power of their count.
double take_digits(std::string_view& text, double& scale) {
  double value = 0;
  for (scale = 1; !text.empty() && is_digit(text.front()) && scale < 1e15; text.remove_prefix(1), scale *= 10) {
    value = 10 * value + (text.front() - '0');
  }
  return value;
}

bool take_mark(std::string_view& text, std::string_view marks) {
  if (text.size() < 2 || marks.find(text[0]) == std::string_view::npos || !is_digit(text[1])) return false;
  text.remove_prefix(1);
  return true;
}

std::optional<ClockReading> read_clock(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos || colon == 0 || !is_digit(cell[colon - 1])) return std::nullopt;
  const std::size_t start = cell.find_last_not_of("0123456789", colon - 1) + 1;
  std::string_view rest = cell.substr(start);
  std::array<double, 3> fields{};
  std::size_t count = 0;
  double scale = 1;
  do {
    fields[count++] = take_digits(rest, scale);
  } while (count < fields.size() && take_mark(rest, ":"));
  if (count < 2 || scale != 100 || fields[count - 1] > 60) return std::nullopt;

  ClockReading reading{.dial = count == 2 ? hour : day};
  const double fraction = take_mark(rest, ".,:") ? take_digits(rest, scale) : 0;
  const std::string after = lower_case(trim(rest));
  if (after.starts_with("am") || after.starts_with("pm")) {
    fields[0] = std::fmod(fields[0], 12) + (after[0] == 'p' ? 12 : 0);
    rest = trim(rest).substr(2);
  }
  for (std::size_t k = 0; k < count; ++k) reading.seconds = 60 * reading.seconds + fields[k];
  reading.seconds += fraction / scale;
  if (const double sign = rest.starts_with('-') ? -1 : 1; take_mark(rest, "+-")) {
    const double digits = take_digits(rest, scale);
    const double minutes = scale > 100            ? 60 * std::floor(digits / 100) + std::fmod(digits, 100)
                           : take_mark(rest, ":") ? 60 * digits + take_digits(rest, scale)
                                                  : 60 * digits;
    reading.zone = sign * 60 * minutes;
  }
  reading.date = std::string(cell.substr(0, start)).append(rest);
  return reading;
}

}  // namespace

bool ClockTimes::reads(std::string_view cell) { return read_clock(cell).has_value(); }

std::optional<double> ClockTimes::next(std::string_view cell) {
  std::optional<ClockReading> reading = read_clock(cell);
  if (!reading) return std::nullopt;
  const double seconds = reading->seconds - reading->zone;
  if (!has_started_) {
    offset_ = -seconds;
  } else if (reading->date != date_ || seconds < last_ - reading->dial / 2) {
    offset_ += seconds > last_ + reading->dial * 0.999 ? -reading->dial : reading->dial;  // a stamp may come late
  }
  has_started_ = true;
  date_ = std::move(reading->date);
  last_ = seconds;
  return seconds + offset_;
}

}  // namespace pulsemill::measurements
