#pragma once

#include <cstddef>
#include <limits>
#include <span>

namespace pulsemill::analysis {

inline constexpr double not_found = std::numeric_limits<double>::quiet_NaN();

/// NaN, not infinity, if `bottom` is 0.
inline double quotient(double top, double bottom) { return bottom != 0 ? top / bottom : not_found; }

struct Summary {
  double min = not_found;
  double max = not_found;
  double mean = not_found;

  [[nodiscard]] double range() const { return max - min; }
};

/// All NaN if there are no samples, or if one is NaN.
Summary summarise(std::span<const double> x);

/// The first sample equal to `value`, or 0 if none is.
std::size_t sample_of(std::span<const double> x, double value);

/// Among equal values, the first.
inline std::size_t lowest_sample(std::span<const double> x) { return sample_of(x, summarise(x).min); }
inline std::size_t highest_sample(std::span<const double> x) { return sample_of(x, summarise(x).max); }

}  // namespace pulsemill::analysis
