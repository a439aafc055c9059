#include "measurements/waves/beats/rhythm.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

#include "measurements/waves/beats/smoothing.hpp"
#include "solver/model/units.hpp"

// The thresholds here are assumed.
namespace pulsemill::measurements {
namespace {

constexpr std::size_t longest_pattern = 4;  // pieces: a pump that assists one beat in three

bool are_alike(double a, double b) { return std::abs(a / b - 1) < 0.08; }

/// Whether the second piece starts soon, well above the first one's foot, and rises about as high as its peak.
bool is_augmented(const BeatSpan& first, const BeatSpan& second, std::span<const double> coarse) {
  constexpr double longest_systole = 0.45 * fine_rate;
  if (first.count > longest_systole || first.first + first.count != second.first) return false;
  const std::vector<double> systole = coarse_samples(first, coarse), diastole = coarse_samples(second, coarse);
  const double foot = systole.front(), height = std::ranges::max(systole) - foot;
  return diastole.front() - std::max(foot, diastole.back()) > 0.1 * height &&
         std::ranges::max(diastole) - foot > 0.8 * height;
}

/// The samples before the dip between a systolic peak and a higher one in diastole; 0 if the beat has no such two.
std::size_t systole_within(const BeatSpan& beat, std::span<const double> coarse) {
  constexpr auto earliest_peak = static_cast<std::ptrdiff_t>(0.33 * coarse_rate);  // later than a second systolic one
  const std::vector<double> x = coarse_samples(beat, coarse);
  const auto highest = std::ranges::max_element(x);
  if (highest - x.begin() < earliest_peak) return 0;
  auto dip = highest;
  while (dip > x.begin() && dip[-1] <= *dip) --dip;
  const double height = *highest - x.front(), first_peak = *std::max_element(x.begin(), dip + 1);
  const bool has_two = first_peak - x.front() > 0.6 * height && first_peak - *dip > 0.2 * height;
  return has_two ? static_cast<std::size_t>((dip - x.begin()) * fine_rate / coarse_rate) : 0;
}

/// For each place at which `length` beats come twice in a row, and differ among themselves, the mean of their sizes.
std::vector<double> patterns_in(std::span<const double> sizes, std::size_t length) {
  constexpr double least_contrast = 1.2;
  std::vector<double> means;
  for (std::size_t k = 0; k + 2 * length <= sizes.size(); ++k) {
    const auto once = sizes.subspan(k, length);
    if (std::ranges::max(once) > least_contrast * std::ranges::min(once) &&
        std::ranges::equal(once, sizes.subspan(k + length, length), are_alike)) {
      means.push_back(std::accumulate(once.begin(), once.end(), 0.0) / length);
    }
  }
  return means;
}

}  // namespace

void join_augmentations(std::vector<BeatSpan>& beats, std::span<const double> coarse) {
  constexpr std::size_t fewest_in_turn = 3;
  std::vector<bool> is_candidate(beats.size()), is_joined(beats.size());
  for (std::size_t k = 0; k + 1 < beats.size(); ++k) is_candidate[k] = is_augmented(beats[k], beats[k + 1], coarse);
  for (std::size_t stride = 2; stride <= longest_pattern; ++stride) {
    for (std::size_t k = 0; k + (fewest_in_turn - 1) * stride < beats.size(); ++k) {
      std::size_t count = 0;
      while (count < fewest_in_turn && is_candidate[k + count * stride] &&
             are_alike(beats[k + count * stride].count, beats[k].count))
        ++count;
      for (std::size_t n = 0; count == fewest_in_turn && n < count; ++n) is_joined[k + n * stride] = true;
    }
  }
  const auto is_rare = [&](std::size_t count) { return count < fewest_in_turn || 10 * count < beats.size(); };
  if (is_rare(std::ranges::count(is_joined, true))) is_joined.assign(beats.size(), false);  // as in an irregular rhythm
  std::vector<BeatSpan> whole;
  for (std::size_t k = 0; k < beats.size(); ++k) {
    BeatSpan& beat = whole.emplace_back(beats[k]);
    beat.systole = is_joined[k] ? beat.count : systole_within(beat, coarse);
    if (is_joined[k]) beat.count += beats[++k].count;
  }
  beats = std::move(whole);
  if (!is_rare(beats.size() - std::ranges::count(beats, 0U, &BeatSpan::systole))) return;
  for (BeatSpan& beat : beats) beat.systole = 0;
}

Rhythm rhythm_of(const std::vector<std::vector<BeatSpan>>& beats, double sample_rate) {
  Rhythm rhythm;
  std::vector<double> lengths, heights;
  for (const std::vector<BeatSpan>& of_span : beats) {
    for (const BeatSpan& beat : of_span) {
      if (beat.flaw == Flaw::no_pulse) continue;  // a misshapen one may be part of the pattern
      lengths.push_back(beat.count / sample_rate);
      heights.push_back(beat.height);
      rhythm.augmented += beat.systole > 0 && beat.is_pulse() ? 1 : 0;
      rhythm.with_second_pulse += beat.has_second_pulse && beat.is_pulse() ? 1 : 0;
    }
  }
  const auto prevails = [&](const std::vector<double>& found, std::size_t length) {
    return found.size() >= 3 && 2 * found.size() + 2 * length > lengths.size();
  };
  for (std::size_t length = 2; length <= longest_pattern && rhythm.pattern == 0; ++length) {
    if (const std::vector<double> periods = patterns_in(lengths, length); prevails(periods, length)) {
      rhythm.pattern = length;
      rhythm.pattern_rate = units::minute / median(periods);
    }
  }
  rhythm.heights_alternate = prevails(patterns_in(heights, 2), 2);
  return rhythm;
}

}  // namespace pulsemill::measurements
