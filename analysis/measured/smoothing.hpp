#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace pulsemill::analysis {

/// What lies beyond the ends of a signal.
enum class Ends : std::uint8_t { held, periodic };

/// Filters with a Blackman-windowed sinc, which delays nothing. The gain is ½ at `cutoff`, in cycles per sample.
std::vector<double> low_pass(std::span<const double> x, double cutoff, Ends ends);

/// The standard deviation of white noise on a smooth signal, from the median size of its fourth differences.
double estimate_noise(std::span<const double> x);

/// The cubic spline through samples at rising times, read at an even rate from the first time on.
/// Each sample stands for the step after it too, so a beat without a repeated end keeps its period.
std::vector<double> resample(std::vector<double> times, std::vector<double> values, double sample_rate);

/// Of the values that are not NaN; NaN if there are none.
double median(std::vector<double> values);

}  // namespace pulsemill::analysis
