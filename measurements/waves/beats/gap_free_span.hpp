#pragma once

#include <span>
#include <vector>

#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// A heart that is faster than a human's is analysed as if slowed so many times: see Rates. The rates here, and the
/// times in the rules that use them, are of that slowed time.
inline constexpr double fine_rate = 500;   ///< Hz, for which the rules for fiducial points were made
inline constexpr double coarse_rate = 50;  ///< Hz, at which beats are looked for

/// A part of a recording with no long gap, to be read at the fine rate. A cubic spline joins its samples, and a
/// straight line bridges a short gap. It holds no samples of its own, so hours of them cost no memory.
class GapFreeSpan {
 public:
  /// The samples must outlive this object. Two that are more than `longest_step` apart have a gap between them.
  GapFreeSpan(std::span<const double> times, std::span<const double> values, int time_scale, double longest_step);

  /// Each sample stands for the step after it too, so a beat without a repeated end keeps its period.
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] double sample_rate() const { return sample_rate_; }  ///< in true time, Hz
  [[nodiscard]] double time(std::size_t sample) const { return times_.front() + sample / sample_rate_; }

  /// Filtered at `cutoff`, in true Hz, unless that is 0.
  [[nodiscard]] std::vector<double> read(std::size_t first, std::size_t count, double cutoff = 0) const;

  /// All of it at the coarse rate, filtered at 10 Hz.
  [[nodiscard]] std::vector<double> coarse() const;

 private:
  [[nodiscard]] std::vector<double> resample(std::size_t first, std::size_t end) const;

  std::span<const double> times_, values_;
  double sample_rate_, longest_step_, duration_;
  std::size_t size_;
};

/// Reads a span from start to end in short pieces, filtering each sample about once.
class SpanReader {
 public:
  SpanReader(const GapFreeSpan& span, double cutoff) : span_(span), cutoff_(cutoff) {}

  /// Valid until the next call.
  std::span<const double> read(std::size_t first, std::size_t count);

 private:
  const GapFreeSpan& span_;
  double cutoff_;
  std::size_t first_ = 0;
  std::vector<double> block_;
};

/// Cuts a wave at the gaps that could hide a beat. `gaps`, if given, gains those and the shorter ones.
std::vector<GapFreeSpan> gap_free_spans(const MeasuredWave& wave, int time_scale,
                                        std::vector<TimeSpan>* gaps = nullptr);

}  // namespace pulsemill::measurements
