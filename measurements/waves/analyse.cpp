#include "measurements/waves/analyse.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/indices/pulse_indices.hpp"
#include "base/cases.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/channels/calibration.hpp"
#include "measurements/waves/channels/choice.hpp"
#include "measurements/waves/channels/cuff.hpp"
#include "measurements/waves/formats/recording_file.hpp"
#include "measurements/waves/formats/table/time_column.hpp"
#include "measurements/waves/warnings.hpp"

namespace pulsemill::measurements {
namespace {

namespace fs = std::filesystem;

constexpr double dates = 1e8;  // s; a clock that reads more has counted from 1970 or so

/// By the rules for a table of their times and values.
Track read_track(const Samples& samples, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  const std::size_t count = samples.values.size();
  if (!options.rate && samples.times.size() != count) {
    throw InputError({samples.name},
                     "expected " + count_text(count, "time") + ", one for each sample, or " + options.option("rate"));
  }
  if (!samples.channel.name.empty()) request.choose({{.name = "time_s", .may_be_wave = false}, samples.channel});
  Track track{samples.channel};
  TimeColumn times(0, "time_s", options);
  for (std::size_t n = 0; n < count; ++n) {
    if (!times.add(options.rate ? n / *options.rate : samples.times[n], 0)) continue;
    track.values.push_back(std::isfinite(samples.values[n]) ? samples.values[n] : NAN);
  }
  times.finish(track, request);
  return track;
}

/// Keeps the samples between the options' `from` and `to`, which count from `zero` unless they are dates.
void cut_to_stretch(Track& track, double zero, const TrackRequest& request) {
  const WaveOptions& options = request.options;
  if (!options.from && !options.to) return;
  constexpr double rounding = 1e-9;
  const double start = track.times.front() - zero, end = track.times.back() - zero;
  const auto place_after = [&](double limit) {
    return std::ranges::find_if(track.times, [&](double time) { return time - (limit > dates ? 0 : zero) > limit; }) -
           track.times.begin();
  };
  const auto first = place_after(options.from.value_or(-INFINITY) - rounding),
             last = place_after(options.to.value_or(INFINITY) + rounding);
  if (first >= last) {
    throw InputError({request.file}, "no sample lies between " + options.option("from") + " and " +
                                         options.option("to") + "; the recording runs from " + format_number(start, 7) +
                                         " to " + format_number(end, 7) + " s");
  }
  for (std::vector<double>* all : {&track.times, &track.values}) *all = {all->begin() + first, all->begin() + last};
}

void check_options(const WaveOptions& options) {
  const auto check = [&](const char* name, std::optional<double> value, Range range, const char* or_else = "") {
    if (!value || (std::isfinite(*value) && range.contains(*value))) return;
    throw InputError({options.option(name)},
                     "expected a number" + range.text() + or_else + ", found " + format_number(*value));
  };
  check("rate", options.rate, Range::at_least(10));
  check("height", options.height, analysis::body_heights);
  check("from", options.from, {});
  check("to", options.to, {});
  if (options.from && options.to && *options.to <= *options.from) {
    throw InputError(options.option("to") + " must be later than " + options.option("from"));
  }
  if (options.low_pass != 0) check("low_pass", options.low_pass, Range::between(2, 200), ", or 0");
  if (!options.signal.empty() && options.signal != "pressure" && options.signal != "ppg") {
    throw InputError({options.option("signal")}, "expected pressure or ppg, found " + quote(options.signal));
  }
}

CuffReading read_cuff(const std::string& text) {
  const CuffReading cuff = parse_cuff(text).value_or(CuffReading{});
  const double middle = cuff.mean.value_or(std::midpoint(cuff.diastolic, cuff.systolic));
  if (0 < cuff.diastolic && cuff.diastolic < middle && middle < cuff.systolic && cuff.systolic < 400) return cuff;
  throw InputError({option("cuff")}, "expected SBP/DBP or SBP/DBP/MBP in mmHg, such as 120/80, found " + quote(text));
}

/// So that the medians of its beats are the cuff's. A mean takes the systolic pressure's place, since it and the
/// diastolic one hardly change along the large arteries. Levels, differences and ratios each scale in their own way, so
/// the indices are found again.
void scale_to_cuff(const CuffReading& cuff, const WaveOptions& options, Analysis& found) {
  const double lower = found.indices.median_of("DBP"), upper = found.indices.median_of(cuff.mean ? "MBP" : "SBP");
  const double gain = (cuff.mean.value_or(cuff.systolic) - cuff.diastolic) / (upper - lower);
  if (!std::isfinite(gain))
    throw InputError("the wave cannot be scaled to a cuff, as every beat is clipped or has a gap");
  const auto scaled = [&](double value) { return cuff.diastolic + gain * (value - lower); };
  std::ranges::transform(found.wave.values, found.wave.values.begin(), scaled);
  Repairs repairs = found.indices.repairs;
  repairs.clip_level = scaled(repairs.clip_level);
  found.indices = analyse_measured(found.wave, options);
  found.indices.repairs = repairs;
  found.wave.is_in_mmhg = found.is_scaled_to_cuff = true;
}

/// What would be in mmHg is not known, and the median beat runs from 0 to 1.
void withhold_pressures(MeasuredIndices& result) {
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    if (!result.quantities[k].units.starts_with("mmHg")) continue;
    for (MeasuredBeat& beat : result.beats) beat.values[k] = NAN;
    result.medians[k] = NAN;
    result.counts[k] = 0;
  }
  const auto [least, most] = std::ranges::minmax(result.median_beat.samples);
  for (double& value : result.median_beat.samples) value = (value - least) / (most - least);
}

}  // namespace

Analysis analyse(const WaveSource& source, WaveOptions options, const Calibration& calibration) {
  check_options(options);
  const bool has_cuff = calibration.cuff.has_value();
  const CuffReading cuff = calibration.cuff ? read_cuff(*calibration.cuff) : CuffReading{};
  options.is_shape_only = has_cuff || calibration.is_uncalibrated;
  const std::string rescaling = option(has_cuff ? "cuff" : "uncalibrated");
  if (options.is_shape_only && !options.unit.empty()) {
    throw InputError(rescaling + " sets aside the wave's own scale, so it cannot have a " + options.option("unit"));
  }
  Analysis found;
  found.wave = read_measured_wave(source, options, found.warnings);
  if (options.is_inverted.value_or(false) && !found.wave.is_ppg) {
    throw InputError({name_of(source)},
                     options.option("polarity", "inverted") + " is for a PPG, and this is a pressure");
  }
  if (has_cuff && found.wave.is_ppg)
    throw InputError({name_of(source)}, rescaling + " is for a pressure, and this is a PPG");
  try {
    found.indices = analyse_measured(found.wave, options);
    if (has_cuff) scale_to_cuff(cuff, options, found);
  } catch (const InputError& error) {  // what was assumed may be its cause
    throw InputError({name_of(source)},
                     error.what() + (found.warnings.empty() ? "" : " (" + join(found.warnings, "; ") + ")"));
  }
  std::ranges::move(measured_warnings(found.indices, found.wave, options), std::back_inserter(found.warnings));
  if (found.is_uncalibrated_pressure()) withhold_pressures(found.indices);
  return found;
}

void set_polarity(WaveOptions& options, const std::string& word) {
  if (word == "auto") return;
  if (word != "upright" && word != "inverted") {
    throw InputError({options.option("polarity")}, "expected auto, upright or inverted, found " + quote(word));
  }
  options.is_inverted = word == "inverted";
}

std::string describe(const WaveOrigin& source) {
  return "column " + std::to_string(source.number) + (source.channel.empty() ? "" : ", " + quote(source.channel)) +
         (source.unit.empty() ? ", with no unit"
                              : (source.is_unit_assumed ? ", taken to be in " : ", in ") + source.unit);
}

std::string name_of(const WaveSource& source) {
  return std::visit(
      Cases{[](const fs::path& path) { return path.string(); }, [](const Samples& samples) { return samples.name; }},
      source);
}

MeasuredWave read_measured_wave(const WaveSource& source, const WaveOptions& options, Warnings& warnings,
                                const ChooseChannel& choose) {
  const std::string file = name_of(source);
  const TrackRequest request{file, options, warnings, [&](const std::vector<Channel>& channels) {
                               return choose ? choose(channels) : choose_channel(channels, options, file);
                             }};
  Track track = std::visit([&](const auto& given) { return read_track(given, request); }, source);
  if (std::ranges::all_of(track.values, [](double value) { return std::isnan(value); })) {
    throw InputError({file},
                     "the channel " +
                         (track.channel.name.empty() ? std::to_string(track.place + 1) : quote(track.channel.name)) +
                         " has no samples");
  }
  const double clock_zero = track.times.front() > dates ? track.times.front() : 0;
  cut_to_stretch(track, clock_zero, request);
  MeasuredWave wave = wave_of(std::move(track), request);
  wave.clock_zero = clock_zero;
  return wave;
}

}  // namespace pulsemill::measurements
