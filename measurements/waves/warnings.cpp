#include "measurements/waves/warnings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/beats/pulseless.hpp"
#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

/// "3 with a gap, 1 cut flat at 110 mmHg".
std::string count_flaws(const std::vector<MeasuredBeat>& beats, const MeasuredIndices& result, bool is_in_mmhg) {
  std::map<Flaw, std::size_t> counts;
  for (const MeasuredBeat& beat : beats) ++counts[beat.flaw];
  const std::string flat = "cut flat at " + format_number(result.repairs.clip_level, 5) + (is_in_mmhg ? " mmHg" : "");
  const std::map<Flaw, std::string> words{{Flaw::gap, "with a gap"},
                                          {Flaw::clipped_peak, "clipped, that is " + flat},
                                          {Flaw::clipped_trough, "clipped at the trough"},
                                          {Flaw::clipped, "clipped at the trough and " + flat},
                                          {Flaw::shape, "shaped unlike the beats nearby"},
                                          {Flaw::no_pulse, "only a ripple beside the others"}};
  std::vector<std::string> parts;
  parts.reserve(counts.size());
  for (const auto& [flaw, count] : counts) parts.push_back(count_text(count) + " " + words.at(flaw));
  return join(parts, "; ");
}

void warn_of_repairs(const Repairs& repairs, const MeasuredWave& wave, const WaveOptions& options, Warnings& warnings) {
  if (repairs.times_evened) {
    warnings.emplace_back("the times come in bunches, as if stamped on arrival, so the samples were spaced evenly");
  }
  if (repairs.missing_samples > 0)
    warnings.push_back("missing from the wave: " + count_text(repairs.missing_samples, "sample"));
  if (repairs.gaps > 0) warnings.push_back("the wave has " + count_text(repairs.gaps, "gap"));
  if (repairs.turned_over && !options.is_inverted) {
    warnings.emplace_back(
        "the PPG looks upside down, as it falls faster than it rises, so it was inverted; to choose for yourself, "
        "give " +
        options.option("polarity", "upright") + " or " + options.option("polarity", "inverted"));
  }
  if (repairs.wraps > 0) {
    warnings.push_back("the values wrap round the converter's range, in " + count_text(repairs.wraps, "jump") +
                       ", and were unwrapped" +
                       (wave.is_in_mmhg ? "; the level is right only if most samples lay within that range" : ""));
  }
}

void warn_of_beats(const MeasuredIndices& result, const MeasuredWave& wave, const WaveOptions& options,
                   Warnings& warnings) {
  constexpr double little = 0.5;
  std::vector<std::string> stretches;
  for (const auto& [start, end] : result.pulseless) {
    stretches.push_back(fmt::format("from {:.1f} to {:.1f} s", start - wave.clock_zero, end - wave.clock_zero));
  }
  if (!stretches.empty()) warnings.push_back("no pulse was found " + some_of(stretches, 4) + ", which is left out");
  if (!result.left_out.empty()) {
    warnings.push_back("left out " + count_text(result.left_out.size()) + " of " +
                       count_text(result.left_out.size() + result.beats.size(), "beat") + ": " +
                       count_flaws(result.left_out, result, wave.is_in_mmhg));
  }
  if (result.beats.front().flaw != Flaw::none) {
    warnings.push_back("every beat has a flaw (" + count_flaws(result.beats, result, wave.is_in_mmhg) +
                       "), so the indices that it would spoil are not given");
  } else if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    warnings.push_back("the fiducial points were not found in " + count_text(missing) + " of " +
                       count_text(result.beats.size(), "beat"));
  }
  if (!wave.is_ppg && result.strongest_over_usual > 2.5) {
    warnings.push_back(
        "the pulse is " + format_number(result.strongest_over_usual, 2) +
        " times as large in one stretch as in most beats. If the line was damped elsewhere, choose that stretch with " +
        options.option("from") + " and " + options.option("to"));
  }
  if (result.share_used < little && result.beats.size() + result.left_out.size() > 2) {
    warnings.emplace_back("less than half of the recording could be used; look at it with `pulsemill analyse --plot`");
  }
}

void warn_of_rhythm(const MeasuredIndices& result, Warnings& warnings) {
  const Rhythm& rhythm = result.rhythm;
  const double beats = result.beats.size(), rate = result.median_of("HR");
  const auto rate_with = [&](std::size_t more) { return rate * (1 + std::min(1.0, more / beats)); };
  if (rhythm.augmented > 0) {
    warnings.push_back(
        fmt::format("the pulses alternate between two shapes and lengths: in {}, a diastolic wave is as tall as the "
                    "systolic one, as "
                    "with a balloon pump. It is not counted as a beat, nor taken for the systolic peak; if it is a "
                    "beat, the rate is about {:.0f}/min",
                    count_text(rhythm.augmented, "beat"), rate_with(rhythm.augmented)));
  }
  if (rhythm.with_second_pulse > 0.6 * beats) {
    warnings.push_back(fmt::format(
        "a second, weak pulse follows {} of {}, as in bigeminy, and is not counted. The heart's rate may be twice that "
        "given, about {:.0f}/min",
        count_text(std::min(rhythm.with_second_pulse, result.beats.size())), count_text(result.beats.size(), "beat"),
        2 * rate));
  } else if (rhythm.with_second_pulse > 0) {
    warnings.push_back("a second, weak pulse follows " + count_text(rhythm.with_second_pulse, "beat") +
                       "; it may be a premature beat, and is not counted" +
                       (rhythm.with_second_pulse > 0.1 * beats
                            ? fmt::format(". With it the rate is about {:.0f}/min", rate_with(rhythm.with_second_pulse))
                            : ""));
  }
  if (rhythm.pattern > 0) {
    constexpr double least_assisted = 90;  // 1/min, with the pump's waves counted
    warnings.push_back(
        fmt::format("the beats alternate in length, in groups of {}, so HR is their mean rate and every other median "
                    "mixes unlike beats",
                    rhythm.pattern));
    if (rate > least_assisted)
      warnings.back() += fmt::format(". If one of each group is a balloon pump's wave, the rate is {:.0f}/min",
                                     rate * (rhythm.pattern - 1) / rhythm.pattern);
  } else if (rhythm.heights_alternate) {
    warnings.emplace_back("strong and weak beats alternate, so each median mixes the two");
  }
}

void warn_of_level(const MedianBeat& beat, const WaveOptions& options, Warnings& warnings) {
  constexpr double lowest = 20, highest = 300, flush_bag = 220;  // mmHg, assumed
  const double level = median(beat.samples), pulse = std::ranges::max(beat.samples) - std::ranges::min(beat.samples);
  if (level < lowest || level > highest) {
    warnings.push_back("the median pressure is " + format_number(level, 4) +
                       " mmHg; if the unit is another, name the column like pressure_kpa, or give " +
                       options.option("unit"));
  } else if (pulse < least_arterial_pulse * (level > flush_bag ? 3 : 1)) {
    warnings.push_back("a pulse of " + format_number(pulse, 2) +
                       " mmHg at that level is no arterial one; the line may be blocked, open or being flushed");
  }
}

}  // namespace

const char* flaw_name(Flaw flaw) {
  return flaw == Flaw::gap ? "gap" : flaw == Flaw::shape ? "shape" : flaw == Flaw::no_pulse ? "no_pulse" : "clipped";
}

void require_no_flaw(Flaw flaw) {
  if (flaw != Flaw::none) throw InputError(std::string("every beat has a flaw (") + flaw_name(flaw) + ")");
}

Warnings measured_warnings(const MeasuredIndices& result, const MeasuredWave& wave, const WaveOptions& options) {
  Warnings warnings;
  if (wave.is_in_mmhg) warn_of_level(result.median_beat, options, warnings);
  warn_of_repairs(result.repairs, wave, options, warnings);
  warn_of_beats(result, wave, options, warnings);
  warn_of_rhythm(result, warnings);
  return warnings;
}

}  // namespace pulsemill::measurements
