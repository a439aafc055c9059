#include "analysis/measured/beats.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "analysis/measured/smoothing.hpp"

namespace pulsemill::analysis {
namespace {

std::span<const double> around(std::span<const double> x, std::size_t centre, double reach) {
  const auto samples = static_cast<std::size_t>(reach);
  const std::size_t first = centre - std::min(centre, samples);
  return x.subspan(first, std::min(x.size(), centre + samples + 1) - first);
}

/// The samples round which the signal rises most in a tenth of a second. A diastolic wave rises far less.
std::vector<std::size_t> find_upstrokes(std::span<const double> x, double sample_rate) {
  constexpr double cutoff = 10, half_rise = 0.05, least_share = 0.45;  // Hz, s, of the largest rise nearby
  const std::vector<double> smooth = low_pass(x, cutoff / sample_rate, Ends::held);
  std::vector<double> rise(x.size());
  for (std::size_t n = 0; n < x.size(); ++n) {
    const std::span<const double> window = around(smooth, n, half_rise * sample_rate);
    rise[n] = window.back() - window.front();
  }
  const double floor = 0.02 * summarise(rise).max;  // so that a long pause does not make beats of its noise
  std::vector<std::size_t> upstrokes;
  for (std::size_t n = 0; n < x.size(); ++n) {
    if (!(rise[n] > floor) || (n > 0 && rise[n] <= rise[n - 1]) || (n + 1 < x.size() && rise[n] < rise[n + 1]))
      continue;
    const auto largest_within = [&](double time) { return summarise(around(rise, n, time * sample_rate)).max; };
    if (rise[n] == largest_within(0.8 * shortest_beat) && rise[n] >= least_share * largest_within(longest_beat / 2)) {
      upstrokes.push_back(n);
    }
  }
  return upstrokes;
}

std::size_t foot_of(std::span<const double> x, std::size_t upstroke, double sample_rate) {
  constexpr std::size_t margin = 3;  // that the slope needs on each side
  const std::span<const double> near = around(x, upstroke, shortest_beat * sample_rate);
  const std::span<const double> rising = around(x, upstroke, shortest_beat * sample_rate / 4);
  const double* steepest = rising.data() + margin;
  const auto slope = [](const double* at) { return at[2] - at[-3]; };
  for (const double* at = steepest; at < &rising.back() - 1; ++at) {
    if (slope(at) > slope(steepest)) steepest = at;
  }
  return near.data() - x.data() + onset_before(near, steepest - near.data(), summarise(near).max);
}

}  // namespace

std::vector<BeatSpan> find_beats(std::span<const double> x, double sample_rate) {
  // How far a beat's ends may miss each other, as shares of its height: between two feet, and where one is guessed.
  constexpr double loose = 0.6, tight = 0.15;
  const auto is_beat = [&](std::size_t count) {
    return count >= shortest_beat * sample_rate && count <= longest_beat * sample_rate;
  };
  const auto are_level = [&](std::size_t first, std::size_t last, double share) {
    const Summary between = summarise(x.subspan(first, last - first + 1));
    return std::abs(x[first] - x[last]) < share * (between.max - between.min);
  };
  if (x.size() < shortest_beat * sample_rate) return {};

  std::vector<std::size_t> feet;
  for (const std::size_t upstroke : find_upstrokes(x, sample_rate)) feet.push_back(foot_of(x, upstroke, sample_rate));
  const std::size_t upstrokes = feet.size();
  // A signal may start on an upstroke, well above its foot.
  if (upstrokes > 1 && feet[0] == 0 && !are_level(0, feet[1], tight)) feet.erase(feet.begin());

  std::vector<BeatSpan> beats;
  std::vector<double> lengths;
  for (std::size_t i = 1; i < feet.size(); ++i) {
    if (feet[i] < feet[i - 1] || !is_beat(feet[i] - feet[i - 1]) || !are_level(feet[i - 1], feet[i], loose)) continue;
    beats.push_back({feet[i - 1], feet[i] - feet[i - 1]});
    lengths.push_back(beats.back().count);
  }
  if (beats.empty()) {
    if (upstrokes > 0 && feet.size() == 1 && is_beat(x.size()) && are_level(0, x.size() - 1, tight))
      return {{0, x.size()}};
    return {};
  }
  // What follows the last foot is a beat if it is as long as the others.
  const std::size_t rest = x.size() - feet.back();
  if (std::abs(rest / median(lengths) - 1) < 0.03) beats.push_back({feet.back(), rest});
  return beats;
}

}  // namespace pulsemill::analysis
