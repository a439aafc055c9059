#include "measurements/waves/analyse.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/indices/pulse_indices.hpp"
#include "base/cases.hpp"
#include "base/files/input.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/formats/time_column.hpp"
#include "measurements/waves/formats/wave_table.hpp"
#include "measurements/waves/formats/wfdb.hpp"

namespace pulsemill::measurements {
namespace {

namespace fs = std::filesystem;

std::optional<fs::path> wfdb_header_of(const fs::path& path) {
  std::error_code absent;
  const std::string ending = lower_case(path.extension().string());
  if (ending == ".hea") return path;
  const bool is_signal_file = ending == ".dat" || ending == ".mat";
  const fs::path header = is_signal_file ? fs::path(path).replace_extension(".hea") : fs::path(path) += ".hea";
  const bool may_be_record = is_signal_file || !fs::exists(path, absent);
  return may_be_record && fs::exists(header, absent) ? std::optional(header) : std::nullopt;
}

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

MeasuredWave read_source(const fs::path& path, const WaveOptions& options, Warnings& warnings) {
  const std::optional<fs::path> header = wfdb_header_of(path);
  if (!header) return read_wave_table(*open_input(path), path.string(), options, warnings);
  const auto open = [&](const std::string& name) { return open_input(header->parent_path() / name); };
  return read_wfdb_record(header->filename(), open, header->string(), options, warnings);
}

/// By the rules for a table of their times and values.
MeasuredWave read_source(const Samples& samples, const WaveOptions& options, Warnings& warnings) {
  const std::size_t count = samples.values.size();
  if (!options.rate && samples.times.size() != count) {
    throw InputError({samples.name},
                     "expected " + count_text(count, "time") + ", one for each sample, or " + options.option("rate"));
  }
  if (!samples.channel.name.empty())
    choose_channel({{.name = "time_s", .may_be_wave = false}, samples.channel}, options, samples.name);
  MeasuredWave wave;
  TimeColumn times(0, "time_s", options);
  for (std::size_t n = 0; n < count; ++n) {
    if (!times.add(options.rate ? n / *options.rate : samples.times[n], 0)) continue;
    wave.values.push_back(std::isfinite(samples.values[n]) ? samples.values[n] : NAN);
  }
  wave.times = times.finish(wave.values, samples.name, warnings);
  settle_signal(wave, samples.channel, options, samples.name, warnings);
  return wave;
}

void check_options(const WaveOptions& options) {
  const auto check = [&](const char* name, std::optional<double> value, Range range, const char* or_else = "") {
    if (!value || (std::isfinite(*value) && range.contains(*value))) return;
    throw InputError({options.option(name)},
                     "expected a number" + range.text() + or_else + ", found " + format_number(*value));
  };
  check("rate", options.rate, Range::at_least(10));
  check("height", options.height, analysis::body_heights);
  if (options.low_pass != 0) check("low_pass", options.low_pass, Range::between(2, 200), ", or 0");
  if (!options.signal.empty() && options.signal != "pressure" && options.signal != "ppg") {
    throw InputError({options.option("signal")}, "expected pressure or ppg, found " + quote(options.signal));
  }
}

}  // namespace

Analysis analyse(const WaveSource& source, const WaveOptions& options) {
  check_options(options);
  Analysis found;
  found.wave = read_measured_wave(source, options, found.warnings);
  if (options.is_inverted.value_or(false) && !found.wave.is_ppg) {
    throw InputError({name_of(source)},
                     options.option("polarity", "inverted") + " is for a PPG, and this is a pressure");
  }
  try {
    found.indices = analyse_measured(found.wave, options);
  } catch (const InputError& error) {  // what was assumed may be its cause
    throw InputError({name_of(source)},
                     error.what() + (found.warnings.empty() ? "" : " (" + join(found.warnings, "; ") + ")"));
  }
  std::ranges::move(measured_warnings(found.indices, found.wave.is_ppg, options), std::back_inserter(found.warnings));
  return found;
}

void set_polarity(WaveOptions& options, const std::string& word) {
  if (word == "auto") return;
  if (word != "upright" && word != "inverted") {
    throw InputError({options.option("polarity")}, "expected auto, upright or inverted, found " + quote(word));
  }
  options.is_inverted = word == "inverted";
}

std::string name_of(const WaveSource& source) {
  return std::visit(
      Cases{[](const fs::path& path) { return path.string(); }, [](const Samples& samples) { return samples.name; }},
      source);
}

MeasuredWave read_measured_wave(const WaveSource& source, const WaveOptions& options, Warnings& warnings) {
  return std::visit([&](const auto& given) { return read_source(given, options, warnings); }, source);
}

bool is_recording_there(const fs::path& path) {
  std::error_code absent;
  const fs::path file = wfdb_header_of(path).value_or(path);
  return fs::exists(file, absent) && !fs::is_directory(file, absent);
}

const char* flaw_name(Flaw flaw) { return flaw == Flaw::gap ? "gap" : flaw == Flaw::shape ? "shape" : "clipped"; }

Warnings measured_warnings(const MeasuredIndices& result, bool is_ppg, const WaveOptions& options) {
  constexpr double little = 0.5;
  const Repairs& repairs = result.repairs;
  Warnings warnings;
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
  if (!result.left_out.empty()) {
    warnings.push_back("left out " + count_text(result.left_out.size()) + " of " +
                       count_text(result.left_out.size() + result.beats.size(), "beat") + ": " +
                       count_flaws(result.left_out, result, is_ppg));
  }
  if (result.beats.front().flaw != Flaw::none) {
    warnings.push_back("every beat has a flaw (" + count_flaws(result.beats, result, is_ppg) +
                       "), so the indices that it would spoil are not given");
  } else if (const std::size_t missing = result.beats.size() - result.beats_with_points; missing > 0) {
    warnings.push_back("the fiducial points were not found in " + count_text(missing) + " of " +
                       count_text(result.beats.size(), "beat"));
  }
  if (result.share_used < little && result.beats.size() + result.left_out.size() > 2) {
    warnings.emplace_back("less than half of the recording could be used; look at it with `pulsemill analyse --plot`");
  }
  return warnings;
}

}  // namespace pulsemill::measurements
