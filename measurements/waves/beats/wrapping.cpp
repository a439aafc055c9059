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

}  // namespace

std::size_t unwrap(std::vector<double>& samples) {
  if (samples.empty()) return 0;
  const auto [least, most] = std::ranges::minmax(samples);
  const double range = most - least;
  std::vector<std::size_t> jumps = find_jumps(samples, range);
  const std::vector<double> excesses = excesses_of(samples, jumps, range);
  double modulus = median(excesses);
  const auto is_wrap = [&](double excess) { return std::abs(excess / modulus - 1) < 0.1; };
  const std::size_t clear = std::ranges::count_if(excesses, is_wrap);
  if (clear < 2 || 3 * clear < jumps.size() || !(modulus > 0.98 * range)) return 0;
  std::vector<double> levels(samples.begin(), samples.begin() + std::min<std::size_t>(samples.size(), 100'000));
  std::ranges::sort(levels);
  if (const double quantum = quantum_of(levels); quantum > 0) {  // a converter has 2ⁿ steps
    const double exact = quantum * std::exp2(std::round(std::log2(modulus / quantum)));
    if (std::abs(exact / modulus - 1) < 0.1) modulus = exact;
  }

  std::vector<int> turns{0};  // before each jump, and after the last
  for (const std::size_t n : jumps) turns.push_back(turns.back() + (samples[n] < samples[n - 1] ? 1 : -1));
  if (std::abs(turns.back()) > std::max(2.0, 0.2 * jumps.size()) ||
      std::ranges::max(turns) - std::ranges::min(turns) == std::ssize(jumps)) {
    return 0;  // an upstroke of one sample jumps one way only
  }
  jumps.insert(jumps.begin(), 0);
  jumps.push_back(samples.size());
  std::map<int, std::size_t> counts;
  for (std::size_t k = 0; k < turns.size(); ++k) counts[turns[k]] += jumps[k + 1] - jumps[k];
  const int usual = std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  for (std::size_t k = 0; k < turns.size(); ++k) {
    for (std::size_t n = jumps[k]; n < jumps[k + 1]; ++n) samples[n] += (turns[k] - usual) * modulus;
  }
  return turns.size() - 1;
}

}  // namespace pulsemill::measurements
