#include "measurements/waves/beats/beats.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "measurements/waves/beats/baseline.hpp"
#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

/// A coarse sample is the mean of ten fine ones.
double fine_sample(double coarse_sample) { return (coarse_sample + 0.5) * fine_rate / coarse_rate - 0.5; }

bool is_beat(std::size_t count) { return count >= shortest_beat * fine_rate && count <= longest_beat * fine_rate; }

/// As a share of the range.
double gap_between_ends(std::span<const double> x) {
  const analysis::Summary summary = analysis::summarise(x);
  return std::abs(x.front() - x.back()) / summary.range();
}

/// Wander would move a foot, or hide it. This baseline passes a little before each upstroke, which wander does not
/// move.
Baseline baseline_before(const std::vector<BeatRise>& upstrokes, std::span<const double> coarse) {
  constexpr double lead = 0.1 * coarse_rate, steepest_wander = 3;  // from beat to beat, in rises
  std::vector<Baseline::Knot> knots;
  for (std::size_t k = 0; k < upstrokes.size(); ++k) {
    const double time = upstrokes[k].time - lead, level = level_at(coarse, time);
    const bool is_joined =
        k > 0 && upstrokes[k - 1].time >= lead &&
        upstrokes[k].time - upstrokes[k - 1].time <= longest_beat * coarse_rate &&
        std::abs(level - knots.back().level) < steepest_wander * std::min(upstrokes[k].rise, upstrokes[k - 1].rise);
    knots.push_back({fine_sample(time), level, is_joined});
  }
  return Baseline(knots);
}

std::vector<std::size_t> find_feet(const GapFreeSpan& span, std::span<const double> coarse,
                                   const std::vector<BeatRise>& upstrokes, double cutoff) {
  constexpr auto reach = static_cast<std::size_t>(0.25 * fine_rate);
  const Baseline baseline = baseline_before(upstrokes, coarse);
  SpanReader reader(span, cutoff);
  std::vector<std::size_t> feet;
  for (std::size_t k = 0; k < upstrokes.size(); ++k) {
    const auto middle = static_cast<std::size_t>(std::clamp(fine_sample(upstrokes[k].time), 0.0, span.size() - 1.0));
    const std::size_t first = middle - std::min(middle, reach);
    const auto samples = reader.read(first, std::min(span.size(), middle + reach + 1) - first);
    std::vector<double> x(samples.begin(), samples.end());
    for (std::size_t n = 0; n < x.size(); ++n) x[n] -= baseline.near(k, first + n);

    const std::span<const double> rising = around(x, middle - first, reach / 4);
    std::size_t steepest = analysis::rise_behind;
    for (std::size_t n = steepest + 1; n + analysis::rise_ahead < rising.size(); ++n) {
      if (analysis::smoothed_rise(rising, n) > analysis::smoothed_rise(rising, steepest)) steepest = n;
    }
    feet.push_back(first + analysis::onset_before(x, rising.data() - x.data() + steepest, analysis::summarise(x).max));
  }
  return feet;
}

}  // namespace

std::vector<double> coarse_samples(const BeatSpan& beat, std::span<const double> coarse) {
  std::vector<double> x(static_cast<std::size_t>(beat.count * coarse_rate / fine_rate));
  for (std::size_t n = 0; n < x.size(); ++n) x[n] = level_at(coarse, beat.first * coarse_rate / fine_rate + n);
  return x;
}

std::vector<BeatSpan> find_beats(const GapFreeSpan& span, std::span<const double> coarse,
                                 const std::vector<BeatRise>& upstrokes, double cutoff) {
  // How far a beat's ends may miss each other, as shares of its height: with no neighbours to judge it by, and where a
  // foot is guessed.
  constexpr double loose = 0.6, tight = 0.15;
  const auto are_level = [&](std::size_t first, std::size_t last, double share) {
    return gap_between_ends(span.read(first, last - first + 1, cutoff)) < share;
  };
  const std::vector<std::size_t> feet = find_feet(span, coarse, upstrokes, cutoff);
  std::vector<BeatSpan> beats;
  std::vector<double> lengths;
  for (std::size_t k = 1; k < feet.size(); ++k) {
    const std::size_t first = feet[k - 1];
    if (feet[k] < first || !is_beat(feet[k] - first)) continue;
    if (first == 0 && !are_level(0, feet[k], tight)) continue;  // the span starts well up an upstroke
    if (feet.size() <= 3 && !are_level(first, feet[k], loose)) continue;
    beats.push_back({first, feet[k] - first, upstrokes[k - 1].time, upstrokes[k - 1].has_second_pulse});
    lengths.push_back(beats.back().count);
  }
  if (beats.empty()) {
    const bool has_one_upstroke = feet.size() == 1 || (feet.size() == 2 && feet[0] == 0);  // which the ends may share
    if (has_one_upstroke && is_beat(span.size()) && are_level(0, span.size() - 1, tight)) {
      return {{0, span.size(), upstrokes[0].time}};
    }
    return {};
  }
  // What follows the last foot is a beat if it is as long as the others.
  const std::size_t rest = span.size() - feet.back();
  if (std::abs(rest / median(lengths) - 1) < 0.03) beats.push_back({feet.back(), rest, upstrokes.back().time});
  return beats;
}

std::vector<BeatSpan> whole_as_beat(const GapFreeSpan& span) {
  constexpr double widest_gap = 0.3;
  if (!is_beat(span.size()) || !(gap_between_ends(span.read(0, span.size())) < widest_gap)) return {};
  return {{0, span.size()}};
}

}  // namespace pulsemill::measurements
