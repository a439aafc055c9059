#include "analysis/beat/transit.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

constexpr double tangent_span = 0.03;  // s

/// moments[n] = Σ j·x[n + half + j] over j = −half…half, which is Σj² times the slope of the least-squares line.
void first_moments(std::span<const double> x, int half, std::span<double> moments) {
  solver::vectorised([&] {
    std::ranges::fill(moments, 0);
    for (int j = 1; j <= half; ++j) {
      for (std::size_t n = 0; n < moments.size(); ++n) moments[n] += j * (x[n + half + j] - x[n + half - j]);
    }
  });
}

/// Searches so many samples before the one at `peak`.
Upstroke upstroke_before(std::span<const double> beat, double sample_rate, std::size_t peak, std::size_t searched) {
  const int half = std::max(1, static_cast<int>(tangent_span * sample_rate / 2));
  const std::size_t width = 2 * half + 1;
  if (searched == 0 || beat.size() < width) return {not_found, not_found, not_found, not_found};

  thread_local std::vector<double> x, moments;  // x: the samples searched, and `half` more at each end
  x.resize(searched + 2 * half);
  moments.resize(searched);
  const auto first = static_cast<std::ptrdiff_t>(peak - searched);
  copy_around(beat, first - half, x);
  first_moments(x, half, moments);

  const std::span<const double> samples = x;
  const auto steepest = static_cast<std::ptrdiff_t>(highest_sample(moments));
  const std::size_t lowest = half + lowest_sample(samples.subspan(half, searched));
  return {.time = (first + steepest) / sample_rate,
          .value = summarise(samples.subspan(steepest, width)).mean,
          .slope = moments[steepest] * sample_rate * 3 / (half * (half + 1.0) * width),
          .base = (x[lowest - 1] + x[lowest] + x[lowest + 1]) / 3};
}

/// The foot of a beat that is delayed by `lag` samples, cut to `size` and detrended so that its ends are level.
double level_foot(std::span<const double> beat, std::ptrdiff_t lag, std::size_t size, double sample_rate, double reach,
                  double ejection) {
  thread_local std::vector<double> level, from_foot;
  level.resize(size);
  copy_around(beat, -lag, level);
  add_ramp(level, level.front() - level.back());
  if (ejection == 0) return find_upstroke(level, sample_rate, reach).foot();

  // The peak is the highest of the ejection, or the first after it if a damped wave is still rising.
  from_foot.resize(size);
  copy_around(level, lag, from_foot);
  std::size_t rise = highest_sample(std::span(from_foot).first(std::min(size, static_cast<std::size_t>(ejection) + 1)));
  while (rise + 1 < size && from_foot[rise + 1] > from_foot[rise]) ++rise;

  // In a fast beat, the search stops short of the notch of the beat before, and of its rebound.
  const double diastole = std::max(size - 1.5 * ejection, ejection / 10);
  const auto searched = static_cast<std::size_t>(std::min(reach * size, rise + diastole));

  const std::ptrdiff_t period = std::ssize(level), peak = (lag % period + period + rise) % period;
  return upstroke_before(level, sample_rate, peak, searched).foot();
}

}  // namespace

double Upstroke::time_at(double level) const { return slope > 0 ? time + (level - value) / slope : not_found; }

Upstroke find_upstroke(std::span<const double> beat, double sample_rate, double reach) {
  return upstroke_before(beat, sample_rate, highest_sample(beat), static_cast<std::size_t>(reach * beat.size()));
}

double transit_time(std::span<const double> first, std::span<const double> second, std::ptrdiff_t lag,
                    double sample_rate, TransitRule rule, double reach, double ejection) {
  const std::size_t size = std::min(first.size(), second.size());
  if (size < 2 || std::max(first.size(), second.size()) > size + 2) return not_found;
  if (rule == TransitRule::published) ++lag;
  const double delay = level_foot(second, lag, size, sample_rate, reach, ejection) -
                       level_foot(first, 0, size, sample_rate, reach, ejection);
  return std::remainder(delay, size / sample_rate);
}

}  // namespace pulsemill::analysis
