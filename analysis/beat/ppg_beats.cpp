#include "analysis/beat/ppg_beats.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/cutting.hpp"

namespace pulsemill::analysis {
namespace {

constexpr double earliest_ppg_foot = 0.12;  // of the period, before the pressure's foot

/// Where the parabola through three samples turns, from the middle one.
double vertex(double before, double here, double after) {
  const double curvature = before - 2 * here + after;
  return curvature == 0 ? 0 : std::clamp((before - after) / (2 * curvature), -0.5, 0.5);
}

}  // namespace

PpgBeat ppg_beat_at(std::span<const double> ppg, double onset, double next_onset, double period) {
  const auto sample = [&](double time) { return std::lround(std::clamp<double>(time, 0, ppg.size())); };
  const long first = sample(onset - earliest_ppg_foot * period), end = sample(next_onset);
  const long rise_end = std::min(sample(onset + latest_ppg_rise * period), end);
  long steepest = first;
  for (long n = first; n + 1 < rise_end; ++n) {
    if (ppg[n + 1] - ppg[n] > ppg[steepest + 1] - ppg[steepest]) steepest = n;
  }
  if (steepest + 1 >= rise_end || !(ppg[steepest + 1] > ppg[steepest])) return {};
  const auto refined = [&](auto place) {
    const long n = place - ppg.begin();
    return n == 0 || n + 1 >= std::ssize(ppg) ? not_found : n + vertex(ppg[n - 1], ppg[n], ppg[n + 1]);
  };
  constexpr double longest_foot = 0.04, flat = 0.05;  // of the period, and of the steepest slope
  auto foot = std::min_element(ppg.begin() + first, ppg.begin() + steepest + 1);
  const auto rise = ppg.begin() + start_of_rise(ppg, steepest + 1, flat, first + 1);
  if ((foot == ppg.begin() + first && first > 0) || rise - foot > longest_foot * period) foot = rise;
  return {refined(foot), refined(std::max_element(ppg.begin() + steepest, ppg.begin() + end))};
}

double periodic_foot(std::span<const double> beat) {
  const long lead = std::ssize(beat) / 4;
  thread_local std::vector<double> turned;
  turned.resize(beat.size());
  copy_around(beat, -lead, turned);
  return ppg_beat_at(turned, lead, beat.size(), beat.size()).foot - lead;
}

double foot_at_start(std::span<const double> beat) {
  return beat.size() < 3 ? not_found : vertex(beat.back(), beat[0], beat[1]);
}

}  // namespace pulsemill::analysis
