#include "measurements/waves/analyse.hpp"

#include <map>

#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::measurements {
namespace {

/// "3 with a gap, 1 cut flat at 110 mmHg".
std::string count_flaws(const std::vector<MeasuredBeat>& beats, const MeasuredIndices& result, bool is_ppg) {
  std::map<Flaw, std::size_t> counts;
  for (const MeasuredBeat& beat : beats) ++counts[beat.flaw];
  const std::string flat = "cut flat at " + format_number(result.repairs.clip_level, 5) + (is_ppg ? "" : " mmHg");
  const std::map<Flaw, std::string> words{{Flaw::gap, "with a gap"},
                                          {Flaw::clipped_peak, "clipped, that is " + flat},
                                          {Flaw::clipped_trough, "clipped at the trough"},
                                          {Flaw::clipped, "clipped at the trough and " + flat},
                                          {Flaw::shape, "shaped unlike the beats nearby"}};
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [flaw, count] : counts) parts.push_back(count_text(count) + " " + words.at(flaw));
  return join(parts, "; ");
}

}  // namespace

const char* flaw_name(Flaw flaw) { return flaw == Flaw::gap ? "gap" : flaw == Flaw::shape ? "shape" : "clipped"; }

std::vector<std::string> measured_warnings(const MeasuredIndices& result, bool is_ppg, bool polarity_given) {
  constexpr double little = 0.5;
  const Repairs& repairs = result.repairs;
  Warnings warnings;
  if (repairs.times_evened) {
    warnings.emplace_back("the times come in bunches, as if stamped on arrival, so the samples were spaced evenly");
  }
  if (repairs.missing_samples > 0)
    warnings.push_back("missing from the wave: " + count_text(repairs.missing_samples, "sample"));
  if (repairs.gaps > 0) warnings.push_back("the wave has " + count_text(repairs.gaps, "gap"));
  if (repairs.turned_over && !polarity_given) {
    warnings.emplace_back(
        "the PPG looks upside down, as it falls faster than it rises, so it was turned over; to settle that by hand, "
        "give --polarity upright or --polarity inverted");
  }
  if (!result.left_out.empty()) {
    warnings.push_back("left out " + count_text(result.left_out.size()) + " of " +
                       count_text(result.left_out.size() + result.beats.size(), "beat") + ": " +
                       count_flaws(result.left_out, result, is_ppg));
  }
  if (result.beats.front().flaw != Flaw::none) {
    warnings.push_back("every beat has a flaw (" + count_flaws(result.beats, result, is_ppg) +
                       "), so the indices that it would spoil are not given");
  } else if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    warnings.push_back("the points were not found in " + count_text(missing) + " of " +
                       count_text(result.beats.size(), "beat"));
  }
  if (result.share_used < little && result.beats.size() + result.left_out.size() > 2) {
    warnings.emplace_back("less than half of the recording could be used; look at it with --plot");
  }
  return warnings;
}

}  // namespace pulsemill::measurements
