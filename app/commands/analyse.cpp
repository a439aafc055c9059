#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <iostream>
#include <nlohmann/json.hpp>
#include <ostream>
#include <stdexcept>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/process/python.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "measurements/waves/analyse.hpp"
#include "measurements/waves/beats/measured_wave.hpp"
#include "measurements/waves/beats/timing.hpp"
#include "measurements/waves/warnings.hpp"

namespace pulsemill::app {
namespace {

struct AnalyseOptions {
  std::string wave;
  measurements::WaveOptions analysis;
  measurements::Calibration calibration;
  std::string polarity = "auto";
  std::string plot;
  bool json = false;
  bool overwrite = false;
};

using measurements::Analysis, measurements::MeasuredBeat, measurements::MeasuredIndices, measurements::flaw_name;

/// "PPG, median of 71 beats (98 % of the recording), not filtered".
std::string measured_summary(const MeasuredIndices& result, bool is_ppg) {
  return fmt::format(
      "{}, {}{} ({:.0f} % of the recording), {}{}", is_ppg ? "PPG" : "Pressure",
      result.beats.size() > 1 ? "median of " : "", count_text(result.beats.size(), "beat"), 100 * result.share_used,
      result.repairs.turned_over ? "inverted, " : "",
      result.low_pass > 0 ? "low-pass filtered at " + format_number(result.low_pass) + " Hz" : "not filtered");
}

/// "read from column 2, 'ABP', in mmHg".
std::string source_summary(const Analysis& found) {
  return "read from " + describe(found.wave.source) + (found.is_scaled_to_cuff ? ", and scaled to the cuff" : "") +
         (found.is_uncalibrated_pressure() ? ", uncalibrated" : "");
}

void print_measured_table(std::ostream& out, const Analysis& found) {
  const MeasuredIndices& result = found.indices;
  out << measured_summary(result, found.wave.is_ppg) << "; " << source_summary(found) << "\n\n";
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    const auto& [name, units, long_name] = result.quantities[k];
    const double value = result.medians[k];
    out << fmt::format("{:<20}{:>11}  {:<8} {}{}\n", name, std::isnan(value) ? "NaN" : format_number(value, 5),
                       units == "1" ? "" : units, long_name,
                       result.beats.size() > 1 ? " (" + count_text(result.counts[k], "beat") + ")" : "");
  }
}

void print_measured_json(std::ostream& out, const Analysis& found) {
  const MeasuredIndices& result = found.indices;
  const measurements::WaveOrigin& source = found.wave.source;
  using Json = nlohmann::ordered_json;
  const auto by_name = [&](Json object, const auto& values) {
    for (std::size_t k = 0; k < values.size(); ++k) object[result.quantities[k].name] = values[k];  // NaN is null
    return object;
  };
  Json units = Json::object(), left_out = Json::array(), pulseless = Json::array();
  for (const solver::Quantity& quantity : result.quantities) units[quantity.name] = quantity.units;
  units["onset"] = "s";
  for (const MeasuredBeat& beat : result.left_out) {
    left_out.push_back({{"onset", beat.start}, {"duration", beat.duration}, {"reason", flaw_name(beat.flaw)}});
  }
  for (const auto& [start, end] : result.pulseless) pulseless.push_back({{"onset", start}, {"duration", end - start}});
  const Json head = {{"signal", found.wave.is_ppg ? "ppg" : "pressure"},
                     {"column", source.channel},
                     {"column_number", source.number},
                     {"unit", source.unit},
                     {"unit_assumed", source.is_unit_assumed},
                     {"calibration", found.calibration()},
                     {"low_pass_hz", result.low_pass},
                     {"turned_over", result.repairs.turned_over},
                     {"share_used", result.share_used},
                     {"indices", by_name(Json::object(), result.medians)},
                     {"beats_per_index", by_name(Json::object(), result.counts)},
                     {"units", units},
                     {"left_out", left_out},
                     {"no_pulse", pulseless}};
  // The beats of a night would fill the memory as one document, so they are written one by one.
  const std::string text = head.dump(2, ' ', false, Json::error_handler_t::replace);
  out << text.substr(0, text.rfind('\n')) << ",\n  \"beats\": [";
  for (const MeasuredBeat& beat : result.beats) {
    out << (&beat == result.beats.data() ? "" : ",")
        << replace_all("\n" + by_name({{"onset", beat.start}}, beat.values).dump(2), "\n", "\n    ");
  }
  out << "\n  ]\n}\n";
}

/// The samples between two times, with a NaN in each gap. Of many, it keeps the highest and lowest of each group.
nlohmann::json trace_of(const measurements::MeasuredWave& wave, double start, double end) {
  constexpr std::size_t most_groups = 4000;
  const auto at = [&](double time) -> std::size_t {
    return std::ranges::lower_bound(wave.times, time) - wave.times.begin();
  };
  const std::size_t first = at(start), last = at(end), group = (last - first) / most_groups + 1;
  const double longest_step = std::max(0.05, 2.5 * group * measurements::usual_step(wave));
  std::vector<double> times, values;
  for (std::size_t n = first; n < last; n += group) {
    const auto [low, high] = std::minmax_element(&wave.values[n], &wave.values[n] + std::min(group, last - n));
    if (n > first && wave.times[n] - wave.times[n - group] > longest_step) {
      times.push_back(times.back());
      values.push_back(NAN);
    }
    for (const double* value : {std::min(low, high), std::max(low, high)}) {
      times.push_back(wave.times[value - wave.values.data()] - wave.clock_zero);
      values.push_back(*value);
    }
  }
  return {{"times", times}, {"values", values}};
}

/// "png", "svg" or "pdf", by the ending of the name; "png" if it has none. Throws InputError for another.
std::string picture_format(const std::filesystem::path& file) {
  const std::string ending = lower_case(file.extension().string());
  if (ending.empty()) return "png";
  if (ending == ".png" || ending == ".svg" || ending == ".pdf") return ending.substr(1);
  throw InputError("--plot: expected a name that ends in .png, .svg or .pdf, found " + quote(file.string()));
}

/// The bytes of a picture of the recording with its beats, and of the median beat with its fiducial points.
std::string draw_recording(const Analysis& found, const std::string& name, const std::string& format) {
  const measurements::MeasuredWave& wave = found.wave;
  const MeasuredIndices& result = found.indices;
  constexpr double beats_each_way = 5;
  const measurements::MeasuredBeat& middle = result.beats[result.beats.size() / 2];
  const measurements::MedianBeat& median = result.median_beat;
  const double origin = wave.clock_zero, reach = beats_each_way * median.samples.size() / median.sample_rate;
  nlohmann::json plot{{"name", name},
                      {"summary", measured_summary(result, wave.is_ppg)},
                      {"source", source_summary(found)},
                      {"is_ppg", wave.is_ppg},
                      {"is_in_mmhg", wave.is_in_mmhg},
                      {"whole", trace_of(wave, -INFINITY, INFINITY)},
                      {"part", trace_of(wave, middle.start - reach, middle.start + reach)},
                      {"left_out", nlohmann::json::array()},
                      {"median", median.samples},
                      {"median_rate", median.sample_rate},
                      {"points", nlohmann::json::array()}};
  for (const auto& beat : result.beats) plot["beats"].push_back({beat.start - origin, beat.duration});
  for (const auto& beat : result.left_out) {
    plot["left_out"].push_back({beat.start - origin, beat.duration, measurements::flaw_name(beat.flaw)});
  }
  for (const auto& [start, end] : result.pulseless)
    plot["left_out"].push_back({start - origin, end - start, "no_pulse"});
  for (const auto& [point, sample] : median.points) plot["points"].push_back({point, sample});
  const std::string input = plot.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  PythonResult drawn = run_python({"report.recording_plot", "--plot"}, {format}, input);
  if (drawn.status != 0) throw std::runtime_error("could not draw the plot");
  return std::move(drawn.output);
}

/// Prints the fiducial points and indices of a user's own recording, and returns the exit status.
int analyse_wave(const AnalyseOptions& options) {
  const std::string format = picture_format(options.plot);
  if (!options.plot.empty()) {
    refuse_to_replace(options.wave, options.plot);
    require_replaceable(options.plot, options.overwrite);
  }
  measurements::WaveOptions settings = options.analysis;
  set_polarity(settings, options.polarity);
  const Analysis found = measurements::analyse(options.wave, settings, options.calibration);
  log_warnings(found.warnings);
  if (!options.plot.empty()) {
    const std::string name = std::filesystem::path(options.wave).filename();
    write_output(options.plot, draw_recording(found, name, format), options.overwrite);
  }
  (options.json ? print_measured_json : print_measured_table)(std::cout, found);
  return exit_status::done;
}

}  // namespace

void add_analyse(CLI::App& app, Action& action) {
  const auto options = std::make_shared<AnalyseOptions>();
  CLI::App& command =
      *app.add_subcommand("analyse", "Find the beats, fiducial points and indices of a measured pressure or PPG");
  command
      .add_option("WAVE", options->wave,
                  "A table with the columns time_s and either pressure_mmhg or ppg\n(photoplethysmogram); or WFDB, "
                  "EDF, or the text of LabChart, Biopac or VitalDB")
      ->required();
  command
      .add_option("--column", options->analysis.column,
                  "The wave's column, by name or by number from 1 (default: the only candidate)")
      ->type_name("NAME");
  command
      .add_option("--signal", options->analysis.signal,
                  "The kind of wave (default: from its column's name, or else from its values)")
      ->transform(CLI::IsMember({"pressure", "ppg"}, CLI::ignore_case));
  command
      .add_option("--unit", options->analysis.unit,
                  "The unit of a pressure, such as kPa (default: from its column's name, or mmHg)")
      ->type_name("UNIT");
  command.add_flag("--uncalibrated", options->calibration.is_uncalibrated,
                   "The pressure has no scale, as a tonometer's: give no index in mmHg");
  command
      .add_option("--cuff", options->calibration.cuff,
                  "Scale such a pressure to a cuff reading in mmHg, such as 120/80.\nWith a mean, as in 120/80/93, "
                  "that is matched in place of the systolic")
      ->type_name("SBP/DBP");
  add_stretch(command, options->analysis.from, options->analysis.to);
  command
      .add_option("--polarity", options->polarity,
                  "Whether a PPG rises (upright) or falls in systole (default: auto, by its shape)")
      ->transform(CLI::IsMember({"auto", "upright", "inverted"}, CLI::ignore_case));
  command.add_option("--rate", options->analysis.rate, "The sample rate in Hz, in place of a column of times")
      ->type_name("HZ");
  command
      .add_option("--low-pass", options->analysis.low_pass,
                  "The cutoff of the low-pass filter in Hz, or 0 for no filter\n(default: 16.75 if the wave is noisy)")
      ->type_name("HZ");
  command.add_option("--height", options->analysis.height, "Body height in m, for the stiffness index (default: 1.75)")
      ->type_name("METRES");
  command.add_flag("--json", options->json, "Print the results as JSON, with the values of each beat too");
  command.add_option("--plot", options->plot, "Plot the beats and the median beat to this .png, .svg or .pdf file")
      ->type_name("FILE");
  add_overwrite(command, options->overwrite);
  add_example(command, "analyse examples/fit/radial.csv --plot beats.png");
  when_chosen(command, action, [options] { return analyse_wave(*options); });
}

}  // namespace pulsemill::app
