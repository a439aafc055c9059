#include "analysis/beat/cutting.hpp"

#include <algorithm>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "solver/numerics/lanes.hpp"

namespace pulsemill::analysis {
namespace {

// Five times the backward difference of the centred 5-sample mean is x[n + ahead] − x[n − behind].
constexpr std::size_t ahead = 2, behind = 3;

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
  constexpr std::size_t earliest = behind + 2;
  constexpr double low_share = 0.2;
  if (steepest <= earliest) return 0;
  const auto level = [x](std::size_t n) { return x[n]; };
  const auto g = [x](std::size_t n) { return x[n + ahead] - x[n - behind]; };

  std::size_t minimum = steepest - 1;
  while (minimum >= earliest && !is_minimum(level, minimum)) --minimum;
  const double low = x[minimum] + low_share * (peak - x[minimum]);
  for (std::size_t n = steepest - 1; n > minimum; --n) {
    if ((g(n) > 0 && g(n - 1) <= 0) || (x[n] < low && is_minimum(g, n))) return n;
  }
  return minimum >= earliest ? minimum : 0;
}

std::size_t find_onset(std::span<const double> pressure, std::size_t beat_samples) {
  if (beat_samples <= ahead + behind) return 0;
  thread_local std::vector<double> x, g;
  x.resize(2 * beat_samples);
  g.resize(beat_samples);
  copy_around(pressure, 0, x);
  // The steepest sample is sought in the last whole period, which has another before it to search back through.
  const std::size_t first = beat_samples - ahead;
  for (std::size_t n = 0; n < beat_samples; ++n) g[n] = x[first + n + ahead] - x[first + n - behind];
  const double peak = summarise(pressure.first(beat_samples)).max;
  return onset_before(x, first + highest_sample(g), peak) % beat_samples;
}

void cut_beat(std::span<const double> signal, std::size_t onset, std::span<double> beat) {
  copy_around(signal, onset, beat);
  const std::size_t size = beat.size();
  if (signal.size() > size && size >= 2) add_ramp(beat, beat[0] - (2 * beat[size - 1] - beat[size - 2]));
}

}  // namespace pulsemill::analysis
