#pragma once

#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "solver/numerics/interpolation.hpp"

namespace pulsemill::measurements::central {

/// One beat, sampled evenly from 0 to the period with both ends included.
struct Beat {
  double period = 0;  ///< s
  std::vector<double> samples;

  /// From a periodic beat without its repeated end sample.
  static Beat closed(double period, std::vector<double> open_samples);

  [[nodiscard]] std::size_t size() const { return samples.size(); }
  [[nodiscard]] double operator[](std::size_t n) const { return samples[n]; }
  [[nodiscard]] double step() const { return period / (size() - 1); }
  [[nodiscard]] double time(std::size_t n) const { return n * step(); }

  /// The sample nearest to a time.
  [[nodiscard]] std::size_t index(double time) const;

  /// Without the last sample, which is the first of the next beat.
  [[nodiscard]] std::span<const double> open() const { return {samples.data(), size() - 1}; }

  [[nodiscard]] double min() const;
  [[nodiscard]] double max() const;
  [[nodiscard]] double mean() const;  ///< of all the samples

  /// The first of the highest samples.
  [[nodiscard]] std::size_t peak() const;

  /// The trapezoid sum between two samples, and over the beat.
  [[nodiscard]] double integral(std::size_t first, std::size_t last) const;
  [[nodiscard]] double integral() const { return integral(0, size() - 1); }

  /// The not-a-knot spline through the samples, as a function of time.
  [[nodiscard]] solver::Curve spline() const;

  /// The same periodic wave, starting `shift` samples later.
  [[nodiscard]] Beat rotated(std::ptrdiff_t shift) const;
};

/// Two waves of one period, the one with fewer samples resampled by its spline to those of the other.
std::pair<Beat, Beat> on_same_samples(Beat first, Beat second);

}  // namespace pulsemill::measurements::central
