#include "measurements/waves/beats/upstrokes.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "measurements/waves/beats/gap_free_span.hpp"
#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

struct Peak {
  std::size_t sample = 0;
  std::size_t scale = 0;  ///< of its window: about half a beat, in samples
};

std::size_t scale_of(std::span<const double> x) {
  constexpr auto widest = static_cast<std::size_t>(1.25 * coarse_rate);  // half a beat at 24 a minute
  std::size_t best = 1, most = 0;
  for (std::size_t k = 1; k <= widest && 2 * k < x.size(); ++k) {
    std::size_t maxima = 0;
    for (std::size_t n = k; n + k < x.size(); ++n) maxima += x[n] > std::max(x[n - k], x[n + k]) ? 1 : 0;
    if (maxima > most) best = k;
    most = std::max(most, maxima);
  }
  return best;
}

bool is_peak(std::span<const double> x, std::size_t n, std::size_t scale) {
  for (std::size_t k = 1; k <= scale; ++k) {
    if ((k <= n && x[n] <= x[n - k]) || (n + k < x.size() && x[n] < x[n + k])) return false;
  }
  return true;
}

/// Multi-scale peak detection (MSPTD; Bishop and Ercole 2018), in overlapping windows of a signal at the coarse rate,
/// and at the scales of real heart rates alone, as in MSPTDfast (Charlton et al. 2024). A sample is a maximum at scale
/// k if it is above the two that lie k away. The window's scale is the one with most maxima, and a peak is a maximum at
/// every scale up to that.
std::vector<Peak> multiscale_peaks(std::span<const double> signal) {
  constexpr auto second = static_cast<std::size_t>(coarse_rate), stride = 5 * second, window = 8 * second;
  const std::vector<double> x = without_trend(signal, second);
  const std::size_t length = std::min(window, x.size());
  std::vector<Peak> peaks;
  for (std::size_t first = 0; first < x.size(); first += stride) {
    const std::size_t start = std::min(first - std::min(first, (window - stride) / 2), x.size() - length);
    const std::size_t scale = scale_of(std::span(x).subspan(start, length));
    for (std::size_t n = first; n < std::min(first + stride, x.size()); ++n) {
      if (is_peak(x, n, scale)) peaks.push_back({n, scale});
    }
  }
  return peaks;
}

struct Candidate : BeatRise {
  bool has_peak = false;
  double usual = 0;  ///< the rise of the beats nearby
};

/// Every place that rises more in a tenth of a second than any other near it.
std::vector<Candidate> find_candidates(std::span<const double> x) {
  constexpr std::size_t behind = 3, ahead = 2, nearest = 8, baseline_reach = 30;
  std::vector<double> rise(x.size());
  for (std::size_t n = 0; n < x.size(); ++n)
    rise[n] = x[std::min(n + ahead, x.size() - 1)] - x[n - std::min(n, behind)];
  std::vector<Candidate> candidates;
  for (std::size_t n = 0; n < x.size(); ++n) {
    const double before = n > 0 ? rise[n - 1] : -INFINITY, after = n + 1 < x.size() ? rise[n + 1] : -INFINITY;
    if (rise[n] <= before || rise[n] < after || rise[n] < std::ranges::max(around(rise, n, nearest))) continue;
    const std::span<const double> near = around(rise, n, baseline_reach);
    const double excess = rise[n] - median({near.begin(), near.end()});
    const double shift = std::isfinite(before + after) ? (before - after) / (2 * (before - 2 * rise[n] + after)) : 0;
    if (excess > 0) candidates.push_back({{n - 0.5 + shift, excess}});
  }
  return candidates;
}

/// Marks the strongest candidate on the way up to each peak.
void mark_peaks(std::vector<Candidate>& candidates, const std::vector<Peak>& peaks) {
  for (const auto& [sample, scale] : peaks) {
    const double reach = std::max(0.35 * coarse_rate, static_cast<double>(scale));
    const auto first = std::ranges::lower_bound(candidates, sample - reach, {}, &BeatRise::time);
    const auto end = std::ranges::upper_bound(candidates, sample + 1.0, {}, &BeatRise::time);
    if (first < end) std::ranges::max_element(first, end, {}, &BeatRise::rise)->has_peak = true;
  }
}

/// The largest rise within half the longest beat. The candidate itself may be a diastolic wave or a ripple.
double largest_near(const std::vector<Candidate>& candidates, double time) {
  constexpr double reach = 1.25 * coarse_rate;
  const auto first = std::ranges::lower_bound(candidates, time - reach, {}, &BeatRise::time);
  const auto end = std::ranges::upper_bound(candidates, time + reach, {}, &BeatRise::time);
  return std::ranges::max_element(first, end, {}, &BeatRise::rise)->rise;
}

/// The middle one of what the peaks before, the place itself and the peaks after suggest. So it follows a sensor whose
/// gain jumps, but no artefact.
void add_usual_rises(std::vector<Candidate>& candidates) {
  constexpr std::size_t peaks_on_a_side = 11;
  std::vector<double> rises;
  for (const Candidate& candidate : candidates) {
    if (candidate.has_peak) rises.push_back(largest_near(candidates, candidate.time));
  }
  if (rises.size() < 3) rises = {std::ranges::max(candidates, {}, &BeatRise::rise).rise};
  const std::size_t count = std::min(peaks_on_a_side, rises.size()), last = rises.size() - count;
  const auto from = [&](std::size_t first) {
    const auto start = rises.begin() + std::min(first, last);
    return median({start, start + count});
  };
  std::size_t passed = 0;
  for (Candidate& candidate : candidates) {
    candidate.usual =
        median({from(passed - std::min(passed, count)), largest_near(candidates, candidate.time), from(passed)});
    passed += candidate.has_peak ? 1 : 0;
  }
}

/// The median time between the strong upstrokes nearby, in samples.
double period_near(const std::vector<double>& strong, double time) {
  constexpr std::size_t on_a_side = 5;
  if (strong.size() < 2) return 0.8 * coarse_rate;
  const std::size_t next = std::ranges::lower_bound(strong, time) - strong.begin();
  const auto near = around(strong, std::min(next, strong.size() - 1), on_a_side);
  std::vector<double> periods;
  for (std::size_t k = 1; k < near.size(); ++k) periods.push_back(near[k] - near[k - 1]);
  return median(periods);
}

/// How long after an upstroke its diastolic wave may come, in samples.
double diastolic_reach(double period) { return std::max(0.42 * period, std::min(0.42 * coarse_rate, 0.7 * period)); }

/// A premature beat may give a pulse of a fifth of the usual one. It comes later than a diastolic wave can, is more
/// than an echo of that wave, and is followed by a pause. The thresholds are assumed.
void mark_second_pulses(std::vector<BeatRise>& upstrokes, const std::vector<Candidate>& candidates, double least_rise) {
  constexpr double least_share = 0.12, earliest_wave = 0.2 * coarse_rate, latest_wave = 0.44 * coarse_rate;
  for (std::size_t k = 0; k + 1 < upstrokes.size(); ++k) {
    BeatRise& beat = upstrokes[k];
    const double end = std::lerp(beat.time, upstrokes[k + 1].time, 0.6);
    double least = std::max(least_share * beat.rise, least_rise);
    for (auto next = std::ranges::upper_bound(candidates, beat.time + earliest_wave, {}, &BeatRise::time);
         next != candidates.end() && next->time < end; ++next) {
      if (next->time <= beat.time + latest_wave) {
        least = std::max(least, next->rise / 2);
      } else if (next->rise > least) {
        beat.has_second_pulse = true;
      }
    }
  }
}

}  // namespace

std::vector<BeatRise> find_upstrokes(std::span<const double> x, double noise) {
  // Shares of the usual rise. In a few seconds of signal, there is no telling a weak beat from a ripple.
  constexpr double strong = 0.7, weak = 0.3, weak_when_due = 0.15, weak_alone = 0.45, short_signal = 3 * coarse_rate;
  std::vector<Candidate> candidates = find_candidates(x);
  if (candidates.empty()) return {};
  mark_peaks(candidates, multiscale_peaks(x));
  add_usual_rises(candidates);
  std::vector<double> strong_times;
  for (const Candidate& candidate : candidates) {
    if (candidate.rise >= strong * candidate.usual) strong_times.push_back(candidate.time);
  }

  std::vector<BeatRise> upstrokes;
  for (const Candidate& next : candidates) {
    // The signal may start just after an upstroke.
    const BeatRise last = upstrokes.empty() ? BeatRise{0, strong * next.usual} : upstrokes.back();
    const double period = period_near(strong_times, next.time), reach = diastolic_reach(period);
    const double wait = next.time - last.time;
    const bool is_due = next.has_peak && wait >= 0.8 * period;
    const double share = x.size() <= short_signal ? weak_alone : is_due ? weak_when_due : weak;
    if (next.rise < std::clamp(4 * std::numbers::sqrt2 * noise, share * next.usual, strong * next.usual)) continue;
    const double reference = std::min(last.rise, 2 * next.usual);  // an artefact hides nothing after it
    if (wait < reach && next.rise < 0.8 * reference) continue;
    if (!upstrokes.empty() && wait < 0.7 * reach) {
      if (next.rise <= last.rise) continue;
      upstrokes.pop_back();
    }
    upstrokes.push_back(next);
  }
  mark_second_pulses(upstrokes, candidates, 4 * std::numbers::sqrt2 * noise);
  return upstrokes;
}

}  // namespace pulsemill::measurements
