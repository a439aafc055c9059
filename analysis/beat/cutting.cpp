#include "analysis/beat/cutting.hpp"

#include <algorithm>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::analysis {
namespace {

/// A flat pair counts at its second sample.
template <class Curve>
bool is_minimum(const Curve& y, std::size_t n) {
  return y(n) < y(n + 1) && (y(n) < y(n - 1) || (y(n) == y(n - 1) && y(n) < y(n - 2)));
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

PULSEMILL_VECTORISED void add_ramp(std::span<double> x, double rise) {
  const int size = static_cast<int>(x.size());  // an int converts to double in vector registers
  const double step = rise / (size - 1);
  for (int n = 1; n < size; ++n) x[n] += step * n;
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

std::size_t find_onset(std::span<const double> pressure, std::size_t beat_samples) {
  if (beat_samples <= rise_ahead + rise_behind) return 0;
  const std::span<const double> beat = pressure.first(beat_samples);
  const Summary summary = summarise(beat);
  // The second period's peak, which has a whole period before it to search back through.
  const std::size_t peak = beat_samples + sample_of(beat, summary.max);
  const std::size_t rising = (peak - sample_of(beat, summary.min)) % beat_samples;

  thread_local std::vector<double> x, g;
  x.resize(peak + 1 + rise_ahead);
  copy_around(pressure, 0, x);
  const std::size_t first = std::max(peak - rising, rise_behind);
  g.resize(peak + 1 - first);
  for (std::size_t n = 0; n < g.size(); ++n) g[n] = smoothed_rise(x, first + n);
  return onset_before(x, first + highest_sample(g), summary.max) % beat_samples;
}

}  // namespace pulsemill::analysis
