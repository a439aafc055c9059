#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>

namespace pulsemill {

/// The finite number that the whole text spells, with a decimal point: "1e-13", "+2.", "−0.5". No locale applies.
std::optional<double> parse_number(std::string_view text);

/// The integer that equals this value, if there is one below 2⁵³.
std::optional<std::int64_t> whole_number(double value);

/// The shortest text that reads back as the same number.
std::string format_number(double value);

/// To so many significant digits, as printf's %g.
std::string format_number(double value, int digits);

/// The numbers that an input may take.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool low_excluded = false;
  bool high_excluded = false;

  static constexpr Range positive() { return {.low = 0, .low_excluded = true}; }
  static constexpr Range positive_up_to(double high) { return {.low = 0, .high = high, .low_excluded = true}; }
  static constexpr Range at_least(double low) { return {.low = low}; }
  static constexpr Range between(double low, double high) { return {.low = low, .high = high}; }

  [[nodiscard]] bool contains(double value) const;

  /// " above 0", " from 25 to 75", or nothing if any number will do.
  [[nodiscard]] std::string text() const;
};

}  // namespace pulsemill
