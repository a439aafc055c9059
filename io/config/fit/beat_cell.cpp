#include "io/config/fit/beat_cell.hpp"

#include <algorithm>
#include <sstream>

#include "base/text/words.hpp"
#include "measurements/waves/analyse.hpp"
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
                                            Warnings& doubts) {
  constexpr double period_tolerance = 0.1, shortest_lone = 0.5, longest_lone = 1.5;  // a share, and s
  const double duration = wave.times.empty() ? 0 : wave.times.back() - wave.times.front();
  const bool is_flow = target.hints.signal == "flow";
  measurements::MeasuredOptions options{.is_inverted = target.is_inverted,
                                        .is_one_beat = std::abs(duration / period - 1) < period_tolerance,
                                        .may_drift = !is_flow};
  if (!std::isnan(period) || duration > longest_lone) return measurements::analyse_measured(wave, options);
  if (is_flow) doubts.emplace_back("a short flow wave may lack part of diastole; give heart_rate_bpm, to check that");
  try {
    measurements::MeasuredWave copy = wave;
    return measurements::analyse_measured(copy, options);
  } catch (const std::invalid_argument&) {
    if (duration < shortest_lone) throw;
    doubts.emplace_back("no beat was found from one foot to the next, so the whole wave is taken for one");
    options.is_one_beat = true;
    return measurements::analyse_measured(wave, options);
  }
}

/// Throws std::invalid_argument if the file holds no beat to trust.
measurements::MedianBeat read_median_beat(const fs::path& path, const Target& target, WaveContext context,
                                          Warnings& warnings) {
  measurements::WaveHints hints = target.hints;
  hints.is_shape_only = !context.is_calibrated;
  measurements::MeasuredWave wave = measurements::read_measured_wave(path, hints, warnings);
  Warnings doubts;
  measurements::MeasuredIndices found = find_beats_of(wave, target, context.period, doubts);
  for (measurements::MeasuredBeat& beat : found.beats) {
    // A flow is flat while the valve is shut.
    if (hints.signal == "flow" && beat.flaw == measurements::Flaw::clipped_trough) beat.flaw = measurements::Flaw::none;
    if (beat.flaw == measurements::Flaw::none) continue;
    throw std::invalid_argument(std::string("every beat has a flaw (") + measurements::flaw_name(beat.flaw) + ")");
  }
  if (const double period = found.beats[0].duration;
      found.beats.size() == 1 && std::abs(context.period / period - 1) > rate_tolerance) {
    throw std::invalid_argument("its one beat lasts " + format_number(period, 3) +
                                " s, and by heart_rate_bpm it should last " + format_number(context.period, 3) +
                                " s; it may be part of one");
  }
  found.beats_with_points = found.beats.size();  // the fit reads no fiducial point
  std::ranges::move(measurements::measured_warnings(found, wave.is_ppg, target.is_inverted.has_value()),
                    std::back_inserter(doubts));
  for (const std::string& doubt : doubts) warnings.push_back(path.string() + ": " + doubt);
  return std::move(found.median_beat);
}

/// The messages of `analyse` name its flags, which a target has as keys.
std::string with_keys_for_flags(std::string message, const Target& target) {
  for (const auto& [flag, key] :
       {std::pair{"--column", ".column"}, {"--unit", ".unit"}, {"--rate", ".rate_hz"}, {"--polarity", ".polarity"}}) {
    message = replace_all(message, flag, "fit.targets." + target.name + key);
  }
  return replace_all(message, "--plot", "`pulsemill analyse --plot`");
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
                              WaveContext context, const std::optional<fs::path>& folder, Warnings& warnings) {
  std::string name = table.text(row, column);
  if (name.starts_with(beat_mark) || name.starts_with(failure_mark)) return name;
  if (!folder) table.fail(row, column, "a config that is built in or stored can name no file, found " + quote(name));
  const fs::path path = (*folder / replace_all(name, "\\", "/")).lexically_normal();
  if (!measurements::is_recording_there(path)) {
    table.fail(
        row, column,
        "there is no file '" + path.string() + "'; this column names the file of a wave" +
            (table.is_number(row, column) ? ", and one of numbers is named like SITE_mean_flow_ml_s or SITE_sbp_mmhg"
                                          : ""));
  }
  Warnings doubts;
  std::string cell;
  try {
    cell = beat_cell(read_median_beat(path, target, context, doubts));
  } catch (const std::invalid_argument& error) {
    // Without the folder, so that the resolved config is the same from wherever the command is given.
    const std::string reason = error.what();
    cell = std::string(failure_mark) + target.name + ": " + path.filename().string() +
           (reason.starts_with(path.string()) ? reason.substr(path.string().size()) : ": " + reason);
    cell = with_keys_for_flags(cell, target);
  }
  for (const std::string& doubt : doubts) warnings.push_back(with_keys_for_flags(doubt, target));
  return cell;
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
    throw std::invalid_argument("expected a period in s and " + count_text(fit::beat_phases, "sample") + ", found " +
                                quote(cell));
  }
  return fit::Beat{numbers[0], {numbers.begin() + 1, numbers.end()}};
}

}  // namespace pulsemill::io
