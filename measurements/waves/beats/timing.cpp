#include "measurements/waves/beats/timing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

/// Those at the start of a long recording are enough to judge it by.
std::vector<double> first_steps(const MeasuredWave& wave) {
  constexpr std::size_t most = 200'000;
  std::vector<double> steps;
  for (std::size_t n = 1; n < std::min(wave.times.size(), most); ++n)
    steps.push_back(wave.times[n] - wave.times[n - 1]);
  return steps;
}

/// The time from one bunch to the next: half of all time passes in steps that are at least this long.
double bunch_interval(std::vector<double> steps) {
  constexpr double longest = 5;  // s
  std::erase_if(steps, [](double step) { return step <= 0 || step > longest; });
  std::ranges::sort(steps);
  double rest = std::accumulate(steps.begin(), steps.end(), 0.0) / 2;
  const auto middle = std::ranges::find_if(steps, [&](double step) { return (rest -= step) <= 0; });
  return middle == steps.end() ? 0 : *middle;
}

/// Whether the wave is smoother with its samples evenly spaced than at their own times.
bool is_stamped_on_arrival(const MeasuredWave& wave, const std::vector<double>& steps, double longest_step) {
  double total = 0, count = 0;
  for (const double step : steps) {
    total += step <= longest_step ? step : 0;
    count += step <= longest_step ? 1 : 0;
  }
  const double mean = total / count;
  double uneven = 0, crowded = 0, clashing = 0, roughness = 0, even_roughness = 0;
  for (std::size_t n = 1; n < steps.size(); ++n) {
    const double before = steps[n - 1], after = steps[n], *x = &wave.values[n];
    if (std::max(before, after) > longest_step || std::isnan(x[-1] + x[0] + x[1])) continue;
    uneven += std::abs(after - mean) > 0.3 * mean ? 1 : 0;
    crowded += after < 0.15 * mean ? 1 : 0;
    clashing += after <= 0 && x[1] != x[0] ? 1 : 0;
    if (before <= 0 || after <= 0) continue;
    roughness += std::abs(x[0] - (after * x[-1] + before * x[1]) / (before + after));
    even_roughness += std::abs(x[0] - (x[-1] + x[1]) / 2);
  }
  const double margin = crowded > 0.2 * count ? 1 : 0.9;
  return clashing > 0.05 * count || (uneven > 0.05 * count && even_roughness < margin * roughness);
}

/// Puts the times on a line through the centroids of blocks, which follows a clock that drifts.
void space_evenly(std::span<double> times, double block_duration) {
  if (times.size() < 4) return;
  const double start = times.front();
  const auto blocks =
      static_cast<std::size_t>(std::clamp((times.back() - start) / block_duration, 2.0, times.size() / 2.0));
  std::vector<double> places, centres;
  for (std::size_t block = 0; block < blocks; ++block) {
    const std::size_t first = block * times.size() / blocks, end = (block + 1) * times.size() / blocks;
    double sum = 0;
    for (std::size_t n = first; n < end; ++n) sum += times[n] - start;
    places.push_back((first + end - 1) / 2.0);
    centres.push_back(sum / (end - first));
  }
  for (std::size_t n = 0, k = 0; n < times.size(); ++n) {
    while (k + 2 < blocks && n > places[k + 1]) ++k;
    times[n] = start + std::lerp(centres[k], centres[k + 1], (n - places[k]) / (places[k + 1] - places[k]));
  }
}

}  // namespace

bool even_out_times(MeasuredWave& wave) {
  const std::vector<double> steps = first_steps(wave);
  const double interval = bunch_interval(steps), longest_step = std::max(0.05, 2.5 * interval);
  if (interval == 0 || !is_stamped_on_arrival(wave, steps, longest_step)) return false;
  for (std::size_t first = 0, end = 1; end <= wave.times.size(); ++end) {
    if (end < wave.times.size() && wave.times[end] - wave.times[end - 1] <= longest_step) continue;
    space_evenly(std::span(wave.times).subspan(first, end - first), std::max(5.0, 10 * interval));
    first = end;
  }
  return true;
}

std::size_t drop_missing(MeasuredWave& wave) {
  std::size_t kept = 0, missing = 0, in_a_row = 0;
  for (std::size_t n = 0; n < wave.values.size(); ++n) {
    if (std::isnan(wave.values[n])) ++in_a_row;
    if (std::isnan(wave.values[n]) || (kept > 0 && wave.times[n] <= wave.times[kept - 1])) continue;
    missing += kept > 0 ? in_a_row : 0;
    in_a_row = 0;
    wave.times[kept] = wave.times[n];
    wave.values[kept++] = wave.values[n];
  }
  wave.times.resize(kept);
  wave.values.resize(kept);
  return missing;
}

double usual_step(const MeasuredWave& wave) { return median(first_steps(wave)); }

}  // namespace pulsemill::measurements
