#include "measurements/waves/beats/wrapping.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "measurements/waves/beats/signal_quality.hpp"
#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

/// The steps that cross most of the range, each by the sample after it.
std::vector<std::size_t> find_jumps(const std::vector<double>& x, double range) {
  std::vector<std::size_t> jumps;
  for (std::size_t n = 1; n < x.size(); ++n) {
    if (std::abs(x[n] - x[n - 1]) > 0.6 * range) jumps.push_back(n);
  }
  return jumps;
}

/// Each jump's size less the wave's own step, which is about the mean of those beside it. NaN if the wave is not smooth
/// there, or stands still, as in a dropout.
std::vector<double> excesses_of(const std::vector<double>& x, const std::vector<std::size_t>& jumps, double range) {
  std::vector<double> excesses;
  for (const std::size_t n : jumps) {
    const auto step_to = [&](std::size_t m) {
      return m - 1 < x.size() - 1 ? std::remainder(x[m] - x[m - 1], range) : NAN;
    };
    const double before = step_to(n - 1), after = step_to(n + 1);
    const double bend =
        std::max({std::abs(before - after) / 2, std::abs(before - step_to(n - 2)), std::abs(after - step_to(n + 2))});
    const bool is_smooth = bend < 0.12 * range && std::abs(before + after) < 0.5 * range && before != 0 && after != 0;
    excesses.push_back(is_smooth ? std::abs(x[n] - x[n - 1] - (before + after) / 2) : NAN);
  }
  return excesses;
}

/// A converter has 2ⁿ steps, which makes an estimate of its range exact if the samples show their step.
double exact_modulus(const std::vector<double>& x, double estimate) {
  std::vector<double> levels(x.begin(), x.begin() + std::min<std::size_t>(x.size(), 100'000));
  std::ranges::sort(levels);
  const double quantum = quantum_of(levels);
  const auto is_whole = [&](double level) { return std::abs(std::remainder((level - levels[0]) / quantum, 1)) < 0.2; };
  if (quantum == 0 || !std::ranges::all_of(levels, is_whole)) return estimate;
  const double exact = quantum * std::exp2(std::round(std::log2(estimate / quantum)));
  return std::abs(exact / estimate - 1) < 0.1 ? exact : estimate;
}

/// `edges` are the first sample of a stretch, those of its jumps, and its end. Returns false, and does nothing, unless
/// the jumps go both ways and soon return: an upstroke of one sample goes one way, and a flush stays.
bool undo(MeasuredWave& wave, std::span<const std::size_t> edges, double modulus) {
  constexpr double longest_stay = 1.5;  // s
  std::vector<double>& x = wave.values;
  const std::size_t jumps = edges.size() - 2;
  std::vector<int> turns{0};  // of each part
  for (const std::size_t n : edges.subspan(1, jumps)) turns.push_back(turns.back() + (x[n] < x[n - 1] ? 1 : -1));
  std::map<int, std::size_t> counts;
  std::vector<double> stays;
  for (std::size_t k = 0; k < turns.size(); ++k) {
    counts[turns[k]] += edges[k + 1] - edges[k];
    stays.push_back(wave.times[edges[k + 1] - 1] - wave.times[edges[k]]);
  }
  std::ranges::sort(stays);
  if (jumps < 6 || std::abs(turns.back()) > std::max(2.0, 0.2 * jumps) || stays[stays.size() / 3] > longest_stay)
    return false;
  const int usual = std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  for (std::size_t k = 0; k < turns.size(); ++k) {
    for (std::size_t n = edges[k]; n < edges[k + 1]; ++n) x[n] += (turns[k] - usual) * modulus;
  }
  return true;
}

}  // namespace

std::size_t unwrap(MeasuredWave& wave) {
  if (wave.values.empty()) return 0;
  const auto [least, most] = std::ranges::minmax(wave.values);
  const double range = most - least;
  std::vector<std::size_t> edges = find_jumps(wave.values, range);
  const std::vector<double> excesses = excesses_of(wave.values, edges, range);
  const double estimate = median(excesses);
  if (!(estimate > 0.98 * range)) return 0;
  const double modulus = exact_modulus(wave.values, estimate);
  const auto is_among_wraps = [&](std::size_t k) {  // or else it lies in noise
    const auto near = around(excesses, k, 4);
    return 3 * std::ranges::count_if(near, [&](double excess) { return std::abs(excess / estimate - 1) < 0.1; }) >
           std::ssize(near);
  };
  edges.insert(edges.begin(), 0);
  edges.push_back(wave.values.size());
  std::size_t undone = 0;
  for (std::size_t first = 0, end = 0; first < excesses.size(); first = end + 1) {
    for (end = first; end < excesses.size() && is_among_wraps(end);) ++end;
    if (undo(wave, std::span(edges).subspan(first, end - first + 2), modulus)) undone += end - first;
  }
  return undone;
}

}  // namespace pulsemill::measurements
