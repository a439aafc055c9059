#include "io/config/fit/beat_cell.hpp"

#include <algorithm>
#include <sstream>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/analyse.hpp"
#include "measurements/waves/formats/recording_file.hpp"
#include "measurements/waves/warnings.hpp"
#include "simulation/fit/wave_match.hpp"

namespace pulsemill::io {
namespace {

namespace fs = std::filesystem;
namespace fit = simulation::fit;

constexpr std::string_view beat_mark = "<beat> ", failure_mark = "<failed> ";
constexpr int beat_digits = 7;

/// A lone beat that starts on its upstroke, or has a strong diastolic wave, can look like none or like two. `period` is
/// the one expected, or NaN.
measurements::MeasuredIndices find_beats_of(measurements::MeasuredWave& wave, const Target& target, double period,
                                            Warnings& own_warnings) {
  constexpr double period_tolerance = 0.1, shortest_lone = 0.5, longest_lone = 1.5;  // a share, and s
  const double duration = wave.times.empty() ? 0 : wave.times.back() - wave.times.front();
  const bool is_flow = target.options.signal == "flow";
  measurements::WaveOptions options = target.options;
  options.is_one_beat = std::abs(duration / period - 1) < period_tolerance;
  if (!std::isnan(period) || duration > longest_lone) return measurements::analyse_measured(wave, options);
  if (is_flow)
    own_warnings.emplace_back("a short flow wave may lack part of diastole; give heart_rate_bpm, to check that");
  try {
    measurements::MeasuredWave copy = wave;
    return measurements::analyse_measured(copy, options);
  } catch (const solver::InvalidInput&) {
    if (duration < shortest_lone) throw;
    own_warnings.emplace_back("no beat was found from one foot to the next, so the whole wave is taken for one");
    options.is_one_beat = true;
    return measurements::analyse_measured(wave, options);
  }
}

/// Throws InputError if the file holds no beat to trust.
measurements::MedianBeat read_median_beat(const measurements::WaveSource& source, const Target& target,
                                          WaveContext context, Warnings& warnings) {
  measurements::WaveOptions options = target.options;
  options.is_shape_only = !context.is_calibrated;
  measurements::MeasuredWave wave = measurements::read_measured_wave(source, options, warnings);
  Warnings own_warnings;
  measurements::MeasuredIndices found = find_beats_of(wave, target, context.period, own_warnings);
  for (measurements::MeasuredBeat& beat : found.beats) {
    // A flow is flat while the valve is shut.
    if (options.signal == "flow" && beat.flaw == measurements::Flaw::clipped_trough)
      beat.flaw = measurements::Flaw::none;
    measurements::require_no_flaw(beat.flaw);
  }
  if (const double period = found.beats[0].duration;
      found.beats.size() == 1 && std::abs(context.period / period - 1) > rate_tolerance) {
    throw InputError("its one beat lasts " + format_number(period, 3) + " s, and by heart_rate_bpm it should last " +
                     format_number(context.period, 3) + " s; it may be part of one");
  }
  found.beats_with_points = found.beats.size();  // the fit reads no fiducial point
  std::ranges::move(measurements::measured_warnings(found, wave, options), std::back_inserter(own_warnings));
  for (const std::string& warning : own_warnings) warnings.push_back(measurements::name_of(source) + ": " + warning);
  return std::move(found.median_beat);
}

fs::path file_named(const Table& table, std::size_t row, std::size_t column, const std::optional<fs::path>& folder) {
  const std::string name = table.text(row, column);
  if (!folder) table.fail(row, column, "a config that is built in or stored can name no file, found " + quote(name));
  fs::path path = (*folder / replace_all(name, "\\", "/")).lexically_normal();
  if (measurements::is_recording_there(path)) return path;
  table.fail(
      row, column,
      "there is no file '" + path.string() + "'; this column names the file of a wave" +
          (table.is_number(row, column) ? ", and one of numbers is named like SITE_mean_flow_ml_s or SITE_sbp_mmhg"
                                        : ""));
}

std::string beat_cell(const measurements::MedianBeat& beat) {
  std::string cell = std::string(beat_mark) + format_number(beat.samples.size() / beat.sample_rate);
  for (const double sample : fit::beat_of(fit::harmonics_of(beat.samples, fit::beat_phases / 2))) {
    cell.append(" ").append(format_number(sample, beat_digits));
  }
  return cell;
}

}  // namespace

std::string resolve_beat_cell(const Table& table, std::size_t row, std::size_t column, const Target& target,
                              WaveContext context, const WaveStore& store, Warnings& warnings) {
  std::string cell = table.text(row, column);
  if (cell.starts_with(beat_mark) || cell.starts_with(failure_mark)) return cell;
  const auto given = store.in_memory.find({row, column});
  const measurements::WaveSource source = given != store.in_memory.end() ? measurements::WaveSource(given->second)
                                                                         : file_named(table, row, column, store.folder);
  try {
    return beat_cell(read_median_beat(source, target, context, warnings));
  } catch (const solver::InvalidInput& error) {
    // Without the folder, so that the resolved config is the same from wherever the command is given.
    const std::string reason = error.what(), name = measurements::name_of(source);
    return std::string(failure_mark) + target.name + ": " + fs::path(name).filename().string() +
           (reason.starts_with(name) ? reason.substr(name.size()) : ": " + reason);
  }
}

std::optional<fit::Beat> parse_beat_cell(const std::string& cell, std::string& failure) {
  if (cell.starts_with(failure_mark)) {
    failure = cell.substr(failure_mark.size());
    return std::nullopt;
  }
  std::vector<double> numbers;
  std::istringstream words(cell.substr(beat_mark.size()));
  for (std::string word; words >> word;) numbers.push_back(parse_number(word).value_or(NAN));
  const auto is_nan = [](double x) { return std::isnan(x); };
  if (numbers.size() != 1 + fit::beat_phases || std::ranges::any_of(numbers, is_nan) ||
      !(numbers[0] > 0 && numbers[0] < 5)) {
    throw InputError("expected a period in s and " + count_text(fit::beat_phases, "sample") + ", found " + quote(cell));
  }
  return fit::Beat{numbers[0], {numbers.begin() + 1, numbers.end()}};
}

}  // namespace pulsemill::io
