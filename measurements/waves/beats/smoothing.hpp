#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace pulsemill::measurements {

/// What lies beyond the ends of a signal.
enum class Ends : std::uint8_t { held, periodic };

/// Filters with a Blackman-windowed sinc, which delays nothing. The gain is ½ at `cutoff`, in cycles per sample.
std::vector<double> low_pass(std::span<const double> x, double cutoff, Ends ends);

/// How many samples that filter looks at on each side.
inline int low_pass_reach(double cutoff) { return static_cast<int>(std::ceil(2 / cutoff)); }

/// The standard deviation of white noise on a smooth signal, from the median size of its fourth differences.
double estimate_noise(std::span<const double> x);

/// Less its moving mean over `reach` samples on each side, taken twice.
std::vector<double> without_trend(std::span<const double> x, std::size_t reach);

/// Between two samples it is linear, and beyond the ends level.
double level_at(std::span<const double> x, double sample);

/// The items within `reach` of one.
template <class Items>
auto around(const Items& items, std::size_t centre, std::size_t reach) {
  const std::size_t first = centre - std::min(centre, reach);
  return std::span(items).subspan(first, std::min(items.size(), centre + reach + 1) - first);
}

/// Of the values that are not NaN; NaN if there are none.
double median(std::vector<double> values);

/// The median at each sample of signals of one length.
std::vector<double> median_of_each(const std::vector<std::vector<double>>& signals);

}  // namespace pulsemill::measurements
