#include "analysis/beat/cutting.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

/// A flat pair counts at its second sample.
template <class Curve>
bool is_minimum(const Curve& y, std::size_t n) {
  return y(n) < y(n + 1) && (y(n) < y(n - 1) || (y(n) == y(n - 1) && y(n) < y(n - 2)));
}

struct Onset {
  std::size_t sample;
  double rise;  // from there to the highest sample searched
};

/// Of the steepest rise between two samples of a periodic signal. Searching from its second period leaves a whole one
/// to go back through.
Onset onset_within(std::span<const double> periodic, std::size_t first, std::size_t last, bool is_causal = false) {
  thread_local std::vector<double> x, g;
  x.resize(last + 1 + rise_ahead);
  copy_around(periodic, 0, x);
  g.resize(last + 1 - first);
  for (std::size_t n = 0; n < g.size(); ++n) g[n] = smoothed_rise(x, first + n);
  const std::size_t steepest = first + highest_sample(g);
  const double peak = summarise(std::span(x).subspan(steepest, last + 1 - steepest)).max;
  std::size_t onset = onset_before(x, steepest, peak);
  if (is_causal && onset < first) {
    onset = first + onset_before(std::span(x).subspan(first), steepest - first, peak);
    const double slope = g[steepest - first] / (rise_ahead + rise_behind), rise = x[steepest] - x[first];
    if (onset == first && slope > 0)
      onset = steepest - std::lround(std::clamp<double>(rise / slope, 0, steepest - first));
  }
  return {onset, peak - x[onset]};
}

/// An onset that is well above a minimum since the pulse's `arrival` is a kink in the upstroke, which began there.
std::size_t before_kink(std::span<const double> periodic, std::size_t arrival, std::size_t onset, double pulse) {
  constexpr double highest_foot = 0.05;  // of the pulse; assumed
  const auto at = [&](std::size_t n) { return periodic[n % periodic.size()]; };
  std::size_t minimum = onset;
  while (minimum > arrival && at(minimum - 1) < at(minimum)) --minimum;
  return minimum > arrival && at(onset) - at(minimum) > highest_foot * pulse ? minimum : onset;
}

}  // namespace

void copy_around(std::span<const double> periodic, std::ptrdiff_t first, std::span<double> out) {
  const std::ptrdiff_t period = std::ssize(periodic);
  for (first = (first % period + period) % period; !out.empty(); first = 0) {
    const std::ptrdiff_t count = std::min(period - first, std::ssize(out));
    std::copy_n(periodic.begin() + first, count, out.begin());
    out = out.subspan(count);
  }
}

void add_ramp(std::span<double> x, double rise) {
  solver::vectorised([&] {
    const int size = static_cast<int>(x.size());  // an int converts to double in vector registers
    const double step = rise / (size - 1);
    for (int n = 1; n < size; ++n) x[n] += step * n;
  });
}

std::size_t foot_minimum(std::span<const double> beat, double lowest, double ejection) {
  const std::size_t sample = sample_of(beat, lowest);
  if (sample <= 0.75 * ejection || sample >= std::min(2 * ejection, beat.size() - ejection / 2)) return sample;
  return onset_within(beat, beat.size(), beat.size() + static_cast<std::size_t>(0.75 * ejection)).sample % beat.size();
}

std::size_t onset_before(std::span<const double> x, std::size_t steepest, double peak) {
  constexpr std::size_t earliest = rise_behind + 2;
  constexpr double low_share = 0.2;
  if (steepest <= earliest) return 0;
  const auto level = [x](std::size_t n) { return x[n]; };
  const auto g = [x](std::size_t n) { return smoothed_rise(x, n); };

  std::size_t minimum = steepest - 1;
  while (minimum >= earliest && !is_minimum(level, minimum)) --minimum;
  const double low = x[minimum] + low_share * (peak - x[minimum]);
  for (std::size_t n = steepest - 1; n > minimum; --n) {
    if ((g(n) > 0 && g(n - 1) <= 0) || (x[n] < low && is_minimum(g, n))) return n;
  }
  return minimum >= earliest ? minimum : 0;
}

std::size_t find_onset(std::span<const double> pressure, std::size_t beat_samples, UpstrokeWindow upstroke) {
  if (beat_samples <= rise_ahead + rise_behind) return 0;
  const std::span<const double> beat = pressure.first(beat_samples);
  const Summary summary = summarise(beat);

  const std::size_t peak = beat_samples + sample_of(beat, summary.max);
  const std::size_t rising = (peak - sample_of(beat, summary.min)) % beat_samples;
  const std::size_t onset = onset_within(pressure, std::max(peak - rising, rise_behind), peak).sample % beat_samples;

  const std::ptrdiff_t size = std::ssize(beat);
  const auto length = static_cast<std::size_t>(upstroke.length);
  std::size_t first = size + (std::lround(upstroke.start) % size + size) % size;
  if (length == 0) return onset;
  if (first + length + rise_ahead >= 2 * beat_samples) first -= size;  // two periods need not join end to start
  if (const std::size_t waited = (onset + 2 * size - first) % size; waited <= length) {
    if (!upstroke.is_causal || upstroke.takes_kink) return onset;
    return before_kink(pressure, first, first + waited, summary.range()) % beat_samples;
  }
  constexpr double least_rise = 0.1;  // of the pulse
  const Onset bounded =
      onset_within(pressure, std::max(first, rise_behind), first + std::max(length, rise_behind), upstroke.is_causal);
  return bounded.rise > least_rise * summary.range() ? bounded.sample % beat_samples : onset;
}

}  // namespace pulsemill::analysis
