#include "measurements/waves/beats/signal_quality.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/beat/summary.hpp"
#include "analysis/signals/site_waves.hpp"
#include "measurements/waves/beats/gap_free_span.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"

namespace pulsemill::measurements {
namespace {

/// At most so many pieces, spread evenly, each at least `length` long unless the whole is shorter.
std::vector<std::span<const double>> pieces_of(std::span<const double> x, std::size_t length, std::size_t most) {
  const std::size_t count = std::max<std::size_t>(1, x.size() / length), each = x.size() / count;
  std::vector<std::span<const double>> pieces;
  for (std::size_t k = 0; k < std::min(count, most); ++k) {
    pieces.push_back(x.subspan(k * count / std::min(count, most) * each, each));
  }
  return pieces;
}

double correlation_at(std::span<const double> x, std::size_t lag) {
  const auto product = [](auto a, auto b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); };
  const auto early = x.first(x.size() - lag), late = x.subspan(lag);
  return product(early, late) / std::sqrt(product(early, early) * product(late, late));
}

double variance_of(std::span<const double> x) {
  const double mean = analysis::summarise(x).mean;
  return std::accumulate(x.begin(), x.end(), 0.0, [&](double sum, double v) { return sum + (v - mean) * (v - mean); }) /
         x.size();
}

/// Whether most cycles of this length are about as strong as each other, as beats are and the ringing after one is not.
bool is_sustained(std::span<const double> x, std::size_t length) {
  std::vector<double> powers;
  for (const auto cycle : pieces_of(x, length, x.size())) powers.push_back(variance_of(cycle));
  std::ranges::sort(powers);
  return powers.size() >= 3 && powers[powers.size() / 6] > 0.15 * powers[powers.size() * 5 / 6];
}

/// The period of a window at the fine rate, s, if it repeats within a quarter of a second; otherwise infinity.
double short_period(std::span<const double> window) {
  constexpr auto samples = [](double time) { return static_cast<std::size_t>(time * fine_rate); };
  const std::vector<double> x = without_trend(window, samples(0.15));
  if (variance_of(x) < 0.05 * variance_of(window)) return INFINITY;  // a hum on a slower pulse
  std::vector<double> likeness;
  for (std::size_t lag = 0; lag <= std::min(samples(1.5), x.size() / 2); ++lag) {
    likeness.push_back(correlation_at(x, lag));
  }
  if (likeness.size() <= samples(0.07)) return INFINITY;
  const auto too_fast = std::span(likeness).first(samples(0.07));
  const double least = std::max(0.45, 0.7 * std::ranges::max(std::span(likeness).subspan(too_fast.size())));
  const auto trough = std::ranges::find_if(too_fast, [](double value) { return value < 0; });
  const bool is_hum = std::ranges::min(too_fast) < -0.95 ||
                      std::any_of(trough, too_fast.end(), [&](double value) { return value > least; });
  if (is_hum) return INFINITY;  // a pure tone, or one that is faster than any heart
  for (std::size_t lag = samples(0.07) + 1; lag < samples(0.25) && lag + 1 < likeness.size(); ++lag) {
    if (likeness[lag] >= std::max({least, likeness[lag - 1], likeness[lag + 1]})) {
      return is_sustained(x, lag) ? lag / fine_rate : INFINITY;
    }
  }
  return INFINITY;
}

double skewness_of(std::span<const double> x) {
  const double mean = analysis::summarise(x).mean;
  double third = 0;
  for (const double value : x) third += std::pow(value - mean, 3) / x.size();
  return third / std::pow(variance_of(x), 1.5);
}

}  // namespace

double quantum_of(std::span<const double> x) {
  constexpr double most_multiples = 50, fewest_steps = 8;
  double least = INFINITY, steps = 0, multiples = 0;
  for (std::size_t n = 1; n < x.size(); ++n) {
    if (x[n] != x[n - 1]) least = std::min(least, std::abs(x[n] - x[n - 1]));
  }
  for (std::size_t n = 1; n < x.size(); ++n) {
    const double ratio = std::abs(x[n] - x[n - 1]) / least;
    if (ratio == 0 || ratio > most_multiples) continue;
    ++steps;
    multiples += std::abs(ratio - std::round(ratio)) < 0.05 + 0.002 * ratio ? 1 : 0;
  }
  return steps >= fewest_steps && multiples >= 0.9 * steps ? least : 0;
}

NoiseLevel noise_level_of(const MeasuredWave& wave) {
  constexpr double window = 3;  // s
  std::vector<double> ranges, noises, quanta;
  const double length = std::clamp(window / usual_step(wave), 30.0, 1e9);
  for (const auto piece : pieces_of(wave.values, static_cast<std::size_t>(length), 500)) {
    const analysis::Summary summary = analysis::summarise(piece);
    if (summary.max == summary.min) continue;  // the sensor was off
    ranges.push_back(summary.range());
    noises.push_back(estimate_noise(piece));
    quanta.push_back(quantum_of(piece));
  }
  if (ranges.empty()) return {.range = INFINITY};
  const double quantum = median(quanta);
  return {median(ranges), std::max(median(noises), quantum / std::sqrt(12.0)), quantum};
}

int time_scale_of(const MeasuredWave& wave) {
  constexpr double window = 3, cutoff = 30;  // s, Hz
  constexpr std::size_t most_windows = 21;
  const std::vector<GapFreeSpan> spans = gap_free_spans(wave, 1);
  if (spans.size() == 1 && spans[0].size() < 0.25 * fine_rate) {
    return analysis::Rates::time_scale_of(spans[0].size() / fine_rate);  // it can only be one beat
  }
  std::size_t total = 0;
  for (const GapFreeSpan& span : spans) total += span.size();
  const auto length = static_cast<std::size_t>(window * fine_rate), stride = std::max(length, total / most_windows);
  std::vector<double> periods;
  std::size_t first = 0;
  for (const GapFreeSpan& span : spans) {
    const std::size_t count = std::min(length, span.size());
    for (; first < span.size(); first += stride) {
      periods.push_back(short_period(span.read(std::min(first, span.size() - count), count, cutoff)));
    }
    first -= span.size();
  }
  std::ranges::sort(periods);
  return periods.empty() ? 1 : analysis::Rates::time_scale_of(periods[periods.size() / 2]);
}

bool looks_inverted(const std::vector<std::vector<double>>& spans) {
  constexpr auto window = static_cast<std::size_t>(6 * coarse_rate), trend = static_cast<std::size_t>(coarse_rate);
  std::vector<double> skews;
  for (const std::vector<double>& span : spans) {
    for (const auto piece : pieces_of(span, window, 500)) {
      const std::vector<double> x = without_trend(piece, trend);
      std::vector<double> slope(x.size());
      std::adjacent_difference(x.begin(), x.end(), slope.begin());
      skews.push_back(skewness_of(std::span(slope).subspan(1)) + 0.5 * skewness_of(x));
    }
  }
  return median(skews) < -0.1;
}

}  // namespace pulsemill::measurements
