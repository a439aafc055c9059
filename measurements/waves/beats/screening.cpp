#include "measurements/waves/beats/screening.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"

namespace pulsemill::measurements {
namespace {

constexpr std::size_t neighbours = 8;  // on each side

/// Takes out the straight line that fits best, and scales to a length of 1. Returns the length that it had.
double standardise(std::vector<double>& x) {
  const double mean = analysis::summarise(x).mean, middle = (x.size() - 1) / 2.0;
  double moment = 0, spread = 0;
  for (std::size_t n = 0; n < x.size(); ++n) {
    moment += (n - middle) * (x[n] - mean);
    spread += (n - middle) * (n - middle);
  }
  for (std::size_t n = 0; n < x.size(); ++n) x[n] -= mean + moment / spread * (n - middle);
  const double length = std::sqrt(std::inner_product(x.begin(), x.end(), x.begin(), 0.0));
  for (double& value : x) value /= length;
  return length;
}

/// The correlation of a beat with the median of its neighbours. They are lined up by their upstrokes, and compared for
/// as long as most of them last, so an early beat is not unlike the rest.
double likeness_of(const BeatSpan& beat, std::span<const BeatSpan> near, std::span<const double> coarse) {
  constexpr double lead = 0.12 * coarse_rate, longest = 0.8 * coarse_rate;
  std::vector<double> counts;
  for (const BeatSpan& other : near) counts.push_back(other.count);
  const double span = std::min<double>(median(counts), beat.count) * coarse_rate / fine_rate;
  const auto shape_of = [&](const BeatSpan& one) {
    std::vector<double> x(static_cast<std::size_t>(std::min(0.9 * span, longest)));
    for (std::size_t n = 0; n < x.size(); ++n) x[n] = level_at(coarse, one.upstroke - lead + n);
    standardise(x);
    return x;
  };
  std::vector<std::vector<double>> shapes;
  for (const BeatSpan& other : near) {
    if (&other != &beat) shapes.push_back(shape_of(other));
  }
  std::vector<double> usual = median_of_each(shapes);
  standardise(usual);
  const std::vector<double> own = shape_of(beat);
  const double likeness = std::inner_product(own.begin(), own.end(), usual.begin(), 0.0);
  return std::isnan(likeness) ? 0 : likeness;
}

/// The same with every second or third beat, as beats of two kinds may come in turn.
double likeness_in_turn(const std::vector<BeatSpan>& beats, std::size_t k, std::span<const double> coarse) {
  constexpr double least = 0.97;  // few beats are compared, so more is asked of them
  for (const std::size_t stride : {2, 3, 4}) {
    std::vector<BeatSpan> some;
    std::size_t own = 0;
    for (std::size_t n = k - std::min(k / stride, std::size_t{2}) * stride;
         n < std::min(beats.size(), k + 2 * stride + 1); n += stride) {
      if (n == k) own = some.size();
      some.push_back(beats[n]);
    }
    const auto is_like = [&](const BeatSpan& one) {
      return std::abs(1.0 * one.count / some[own].count - 1) < 0.1 && likeness_of(one, some, coarse) > least;
    };
    if (some.size() >= 3 && std::ranges::all_of(some, is_like)) return likeness_of(some[own], some, coarse);
  }
  return 0;
}

/// Above the chord between its ends.
double height_of(const BeatSpan& beat, std::span<const double> coarse) {
  std::vector<double> x = coarse_samples(beat, coarse);
  analysis::add_ramp(x, x.front() - x.back());
  const analysis::Summary summary = analysis::summarise(x);
  return summary.range();
}

/// Clears a few beats in a row that are very like each other, and were outvoted by the noise on either side.
void restore_short_runs(std::vector<BeatSpan>& beats, std::span<const double> coarse) {
  constexpr std::size_t run = 4;
  constexpr double least_likeness = 0.99, most_spread = 1.3;
  for (std::size_t first = 0; first + run <= beats.size(); ++first) {
    const std::span<BeatSpan> some = std::span(beats).subspan(first, run);
    const auto is_even = [&](auto size) {
      const auto [least, most] = std::ranges::minmax(some, {}, size);
      return most.*size < most_spread * least.*size;
    };
    const auto is_like = [&](const BeatSpan& beat) { return likeness_of(beat, some, coarse) > least_likeness; };
    if (!is_even(&BeatSpan::count) || !is_even(&BeatSpan::height) || !std::ranges::all_of(some, is_like)) continue;
    for (BeatSpan& beat : some) {
      beat.flaw = Flaw::none;
      beat.likeness = std::max(beat.likeness, likeness_of(beat, some, coarse));
    }
  }
}

/// That a run of beats is no chance: each adds ln(0.02/(1 − likeness)), within limits. Slow noise makes runs whose
/// likeness is up to about 0.98, and a clean pulse has 0.999.
double evidence_of(std::span<const BeatSpan> run) {
  double sum = 0;
  for (const BeatSpan& beat : run) sum += std::log(0.02 / std::clamp(1 - beat.likeness, 5e-4, 0.03));
  return sum;
}

}  // namespace

Clipping find_clipping(const MeasuredWave& wave, double quantum, int time_scale) {
  const std::span<const double> x = wave.values;
  const double step = usual_step(wave);
  double changes = 1;
  for (std::size_t n = 1; n < x.size(); ++n) changes += x[n] != x[n - 1] ? 1 : 0;
  const double shortest = std::max({3.0, 0.03 / time_scale / step, std::floor(3 * (x.size() / changes))});  // samples

  Clipping clipping;
  std::vector<double> levels;
  for (std::size_t first = 0, end = 1; end <= x.size(); ++end) {
    if (end < x.size() && x[end] == x[first]) continue;
    const std::size_t start = std::exchange(first, end), half = (end - start) / 2;
    if (end - start < shortest || start == 0 || end == x.size()) continue;
    // A parabola that rounds to one value over some width is within 4 quanta of it over twice that width.
    const auto drop = [&](std::span<const double> side) {
      const auto [least, most] = std::ranges::minmax(side);
      return x[start] - least > most - x[start] ? x[start] - least : x[start] - most;
    };
    const std::size_t reach = std::min(half, static_cast<std::size_t>(0.1 / time_scale / step) + 1);
    const double before = drop(x.first(start).last(std::min(start, reach)));
    const double after = drop(x.subspan(end).first(std::min(x.size() - end, reach)));
    if (before * after <= 0 || std::min(std::abs(before), std::abs(after)) <= 5 * quantum) continue;
    const analysis::Summary near =
        analysis::summarise(around(x, start, static_cast<std::size_t>(1.0 / time_scale / step)));
    const bool is_limit = x[start] == (before > 0 ? near.max : near.min);
    const double corner = before > 0 ? 0.01 : 0.04;  // of the range; a long diastole is nearly flat by nature
    if (!is_limit || std::min(std::abs(before), std::abs(after)) < corner * near.range()) continue;
    (before > 0 ? clipping.peaks : clipping.troughs).push_back({wave.times[start], wave.times[end - 1]});
    if (before > 0) levels.push_back(x[start]);
  }
  if (!levels.empty()) clipping.peak_level = median(levels);
  return clipping;
}

void mark_spoilt(std::vector<BeatSpan>& beats, const GapFreeSpan& span, const std::vector<TimeSpan>& gaps,
                 const Clipping& clipping) {
  for (BeatSpan& beat : beats) {
    const auto touches = [&](const std::vector<TimeSpan>& spans) {
      const auto next = std::ranges::upper_bound(spans, span.time(beat.first), {}, &TimeSpan::end);
      return next != spans.end() && next->start < span.time(beat.first + beat.count);
    };
    if (beat.flaw != Flaw::none) continue;
    if (touches(clipping.troughs)) beat.flaw = Flaw::clipped_trough;
    if (touches(clipping.peaks)) beat.flaw = beat.flaw == Flaw::none ? Flaw::clipped_peak : Flaw::clipped;
    if (touches(gaps)) beat.flaw = Flaw::gap;
  }
}

void mark_misshapen(std::vector<BeatSpan>& beats, std::span<const double> coarse) {
  constexpr double least_alone = 0.8, least_together = 0.86, most_size = 3, least_size = 0.1;
  for (BeatSpan& beat : beats) beat.height = height_of(beat, coarse);
  if (beats.size() < 3) return;
  std::vector<double> likenesses, heights, lengths;
  for (std::size_t k = 0; k < beats.size(); ++k) {
    double& likeness = beats[k].likeness = likeness_of(beats[k], around(beats, k, neighbours), coarse);
    if (likeness < least_together) likeness = std::max(likeness, likeness_in_turn(beats, k, coarse));
    likenesses.push_back(likeness);
    heights.push_back(beats[k].height);
    lengths.push_back(beats[k].count);
  }
  const auto usual = [](const std::vector<double>& values, std::size_t k) {
    const auto near = around(values, k, neighbours);
    return median({near.begin(), near.end()});
  };
  std::vector<bool> is_unlike;
  for (std::size_t k = 0; k < beats.size(); ++k) {
    const double size = heights[k] / usual(heights, k);
    is_unlike.push_back(likenesses[k] < least_alone || usual(likenesses, k) < least_together || size > most_size ||
                        size < least_size);
  }
  // An artefact fades in and out, so more is asked of the beats beside one.
  constexpr double least_beside = 0.95, least_length = 0.8;
  for (std::size_t k = 0; k < beats.size(); ++k) {
    const bool is_beside = (k > 0 && is_unlike[k - 1]) || (k + 1 < beats.size() && is_unlike[k + 1]);
    const bool is_doubtful = likenesses[k] < least_beside || lengths[k] < least_length * usual(lengths, k);
    if (is_unlike[k] || (is_beside && is_doubtful)) beats[k].flaw = Flaw::shape;
  }
}

void sift_from_noise(std::vector<std::vector<BeatSpan>>& beats, const std::vector<std::vector<double>>& coarse) {
  constexpr double convincing = 12;
  std::vector<std::span<BeatSpan>> runs;
  for (std::size_t k = 0; k < beats.size(); ++k) {
    restore_short_runs(beats[k], coarse[k]);
    for (auto first = beats[k].begin(), end = first; first != beats[k].end(); first = end) {
      first = std::find_if(first, beats[k].end(), std::mem_fn(&BeatSpan::is_pulse));
      end = std::find_if_not(first, beats[k].end(), std::mem_fn(&BeatSpan::is_pulse));
      runs.emplace_back(first, end);
    }
  }
  if (std::ranges::none_of(runs, [](auto run) { return evidence_of(run) >= convincing; })) return;
  for (const std::span<BeatSpan> run : runs) {
    if (evidence_of(run) >= convincing) continue;
    for (BeatSpan& beat : run) beat.flaw = Flaw::shape;
  }
}

}  // namespace pulsemill::measurements
