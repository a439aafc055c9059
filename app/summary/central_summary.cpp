#include "app/summary/central_summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/table/records.hpp"
#include "base/text/words.hpp"
#include "measurements/central/patient/patient.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

using Line = std::vector<std::string>;

constexpr std::array model_titles{"two-element Windkessel", "three-element Windkessel", "1-D aorta"};

std::size_t characters(const std::string& text) {
  return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

/// In columns: those from `first_right` to before `end_right` flush right, the others flush left.
std::string aligned(const std::vector<Line>& lines, std::size_t first_right, std::size_t end_right = SIZE_MAX) {
  std::vector<std::size_t> widths;
  for (const Line& line : lines) {
    widths.resize(std::max(widths.size(), line.size()));
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], characters(line[i]));
  }
  std::string text;
  for (const Line& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - characters(line[i]), ' ');
      text += "  " + (i >= first_right && i < end_right ? padding + line[i] : line[i] + padding);
    }
    text.erase(text.find_last_not_of(' ') + 1).push_back('\n');
  }
  return text;
}

std::string tenths(double value) {
  return std::isnan(value) ? "-" : fmt::format("{:.1f}", std::round(10 * value) / 10 + 0.0);  // + 0.0 turns −0 into 0
}

std::string mmhg(double pressure) { return tenths(pressure / units::mmhg); }

std::string spread(const Tally& tally, double unit = units::mmhg) {
  return fmt::format("{} ± {:>4}", tenths(tally.mean() / unit), tenths(tally.deviation() / unit));
}

std::string value_of(const RecordingResult& recording, Parameter parameter) {
  return format_number(recording.estimate.parameters[parameter] / label(parameter).unit().size, 4);
}

std::string one_recording(const RecordingResult& recording) {
  const Levels levels = Levels::of_wave(recording.estimate.pressure);
  std::string text = aligned({{"systolic", mmhg(levels.systolic), "mmHg"},
                              {"diastolic", mmhg(levels.diastolic), "mmHg"},
                              {"mean", mmhg(levels.mean), "mmHg"},
                              {"pulse", mmhg(levels.pulse()), "mmHg"}},
                             1, 2);
  std::vector<Line> lines;
  for (const Parameter parameter : all_parameters) {
    const auto method = std::ranges::find(recording.methods, parameter, &Method::parameter);
    const bool estimated = method != recording.methods.end();
    if (!estimated && !(recording.estimate.parameters[parameter] > 0)) continue;
    lines.push_back({std::string(printed_name(parameter)), value_of(recording, parameter),
                     std::string(label(parameter).unit().symbol), estimated ? (*method)->name : "given",
                     estimated ? (*method)->summary : ""});
  }
  text += "\nParameters\n" + aligned(lines, 1, 2);
  if (const auto& error = recording.error) {
    text += "\nEstimate minus reference\n" + aligned({{"systolic", mmhg(error->systolic), "mmHg"},
                                                      {"diastolic", mmhg(error->diastolic), "mmHg"},
                                                      {"RMSE", mmhg(error->rms), "mmHg"}},
                                                     1, 2);
  }
  return text;
}

/// A user's text, safe for a terminal.
std::string printable(const std::string& text) {
  const std::string quoted = quote(text);
  return quoted.substr(1, quoted.size() - 2);
}

std::string many_recordings(const CentralResults& results) {
  const ErrorTally& errors = results.errors;
  const auto done = [](const RecordingResult& recording) { return recording.failure.empty(); };
  const std::vector<const Method*>& methods = std::ranges::find_if(results.recordings, done)->methods;

  Line names = results.key_names, units(names.size());
  const auto add_column = [&](const std::string& name, const Unit& unit) {
    names.push_back(name);
    units.emplace_back(unit.symbol);
  };
  for (const char* name : {"SBP", "DBP", "MBP"}) add_column(name, usual_unit(UnitKind::pressure));
  for (const Method* method : methods) {
    add_column(fmt::format("{} {}", label(method->parameter).symbol, method->name), label(method->parameter).unit());
  }
  if (errors.rms.count() > 0) {
    for (const char* name : {"SBP error", "DBP error", "RMSE"}) add_column(name, usual_unit(UnitKind::pressure));
  }

  std::vector<Line> lines{names, units};
  for (const RecordingResult& recording : results.recordings) {
    Line& line = lines.emplace_back();
    std::ranges::transform(recording.keys, std::back_inserter(line), printable);
    if (!done(recording)) {
      line.emplace_back("failed");
      continue;
    }
    const Levels levels = Levels::of_wave(recording.estimate.pressure);
    line.insert(line.end(), {mmhg(levels.systolic), mmhg(levels.diastolic), mmhg(levels.mean)});
    for (const Method* method : methods) line.push_back(value_of(recording, method->parameter));
    if (const auto& error = recording.error) {
      line.insert(line.end(), {mmhg(error->systolic), mmhg(error->diastolic), mmhg(error->rms)});
    }
  }
  std::string text = aligned(lines, results.key_names.size());
  if (errors.rms.count() > 0) {
    text += "\nEstimate minus reference, mean ± SD of " + count_text(errors.rms.count(), "recording") + "\n" +
            aligned({{"systolic", spread(errors.systolic), "mmHg"},
                     {"diastolic", spread(errors.diastolic), "mmHg"},
                     {"RMSE", spread(errors.rms), "mmHg"}},
                    1, 2);
  }
  return text;
}

/// Calls `column(name, SI value, unit)` for each column of the assessment's table.
void for_each_column(const Assessment& assessment, const auto& column) {
  const Levels& central = assessment.central;
  column("reference_dbp", central.diastolic, usual_unit(UnitKind::pressure));
  column("reference_sbp", central.systolic, usual_unit(UnitKind::pressure));
  for (std::size_t i = 0; i < model_trials.size(); ++i) {
    const auto [wave, model] = model_trials[i];
    const std::string trial = scenario_name(wave).append("_").append(model_name(model));
    column(trial + "_dbp", central.diastolic + assessment.errors[i].diastolic, usual_unit(UnitKind::pressure));
    column(trial + "_sbp", central.systolic + assessment.errors[i].systolic, usual_unit(UnitKind::pressure));
    column(trial + "_rmse", assessment.errors[i].rms, usual_unit(UnitKind::pressure));
  }
  for (const Parameter parameter : all_parameters) {
    column("reference_" + std::string(label(parameter).key), assessment.reference[parameter], label(parameter).unit());
  }
  for (std::size_t i = 0; i < method_trial_count; ++i) {
    const MethodTrial& trial = method_trials()[i];
    column(trial.name, assessment.estimates[i], label(trial.method->parameter).unit());
  }
}

using Json = nlohmann::ordered_json;  // which writes NaN as null

Json json_of(const Tally& tally, double unit) {
  return {{"mean", tally.mean() / unit}, {"sd", tally.deviation() / unit}};
}

Json json_of(const ErrorTally& errors) {
  return {{"count", errors.rms.count()},
          {"dbp_mmhg", json_of(errors.diastolic, units::mmhg)},
          {"sbp_mmhg", json_of(errors.systolic, units::mmhg)},
          {"rmse_mmhg", json_of(errors.rms, units::mmhg)}};
}

Json json_of(const RecordingResult& recording, const std::vector<std::string>& key_names) {
  Json json;
  for (std::size_t k = 0; k < key_names.size(); ++k) json[key_names[k]] = recording.keys[k];
  if (!recording.failure.empty()) {
    json["failure"] = recording.failure;
    return json;
  }
  const Levels levels = Levels::of_wave(recording.estimate.pressure);
  json["central"] = {{"sbp_mmhg", levels.systolic / units::mmhg},
                     {"dbp_mmhg", levels.diastolic / units::mmhg},
                     {"mbp_mmhg", levels.mean / units::mmhg},
                     {"pp_mmhg", levels.pulse() / units::mmhg}};
  for (const Parameter parameter : all_parameters) {
    const Unit unit = label(parameter).unit();
    json["parameters"][std::string(label(parameter).key).append("_").append(unit.suffix)] =
        recording.estimate.parameters[parameter] / unit.size;
  }
  for (const Method* method : recording.methods)
    json["methods"][std::string(label(method->parameter).key)] = method->name;
  if (recording.error) {
    json["error"] = {{"dbp_mmhg", recording.error->diastolic / units::mmhg},
                     {"sbp_mmhg", recording.error->systolic / units::mmhg},
                     {"rmse_mmhg", recording.error->rms / units::mmhg}};
  }
  return json;
}

std::string text_of(const Json& json) { return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n'; }

}  // namespace

std::string central_text(const CentralResults& results) {
  return std::string("Central pressure by the ") + model_titles.at(static_cast<std::size_t>(results.model)) +
         ", from the flow and " + (results.pressure_wave ? "a pressure wave\n" : "a cuff reading\n") +
         (results.recordings.size() == 1 ? one_recording(results.recordings.front()) : many_recordings(results)) +
         "\n" + std::string(research_notice) + "\n";
}

std::string assess_text(const AssessResults& results) {
  const AssessmentTally& tally = results.tally;
  std::vector<Line> methods{{"method", "parameter", "subjects", "error, %"}};
  for (std::size_t i = 0; i < method_trial_count; ++i) {
    const Tally& errors = tally.percent_errors[i];
    if (errors.count() == 0) continue;
    const MethodTrial& trial = method_trials()[i];
    methods.push_back({trial.name, std::string(printed_name(trial.method->parameter)), count_text(errors.count()),
                       spread(errors, 1)});
  }
  std::vector<Line> models{{"from", "model", "subjects", "DBP", "SBP", "RMSE"}};
  for (std::size_t i = 0; i < model_trials.size(); ++i) {
    const auto& [diastolic, systolic, rms] = tally.pressure_errors[i];
    if (rms.count() == 0) continue;
    models.push_back({scenario_name(model_trials[i].pressure_wave), std::string(model_name(model_trials[i].model)),
                      count_text(rms.count()), spread(diastolic), spread(systolic), spread(rms)});
  }
  return count_text(tally.subjects, "subject") + " assessed; " + count_text(results.excluded) +
         " excluded for their central pressure. Errors are mean ± SD.\n\n"
         "Each method, with the other parameters at their references (Table 2 of Mariscal-Harana et al. 2021)\n" +
         aligned(methods, 2) + "\nCentral pressure, estimate minus reference in mmHg (their Table 4)\n" +
         aligned(models, 2);
}

std::string central_csv(const CentralResults& results) {
  std::string csv;
  for (const std::string& name : results.key_names) csv += name + ',';
  csv += "time_s,central_pressure_mmhg\n";
  for (const RecordingResult& recording : results.recordings) {
    std::string keys;
    for (const std::string& key : recording.keys) keys += csv_cell(key) + ',';
    const Beat& pressure = recording.estimate.pressure;
    for (std::size_t n = 0; n < pressure.size(); ++n) {
      const double time = std::round((recording.start_time + pressure.time(n)) * 1e6) / 1e6;
      csv += keys + format_number(time, 15) + ',' + format_number(pressure[n] / units::mmhg, 7) + '\n';
    }
  }
  return csv;
}

std::string assess_csv_header() {
  std::string line = "subject";
  for_each_column({}, [&](const std::string& name, double /*value*/, const Unit& unit) {
    line.append(",").append(name).append("_").append(unit.suffix);
  });
  return line + '\n';
}

std::string assess_csv_row(std::uint64_t subject, const Assessment& assessment) {
  std::string line = std::to_string(subject);
  for_each_column(assessment, [&](const std::string& /*name*/, double value, const Unit& unit) {
    line.append(",").append(std::isfinite(value) ? format_number(value / unit.size, 7) : "");
  });
  return line + '\n';
}

std::string central_json(const CentralResults& results) {
  Json json{{"notice", research_notice},
            {"model", model_name(results.model)},
            {"scenario", scenario_name(results.pressure_wave)}};
  for (const RecordingResult& recording : results.recordings) {
    json["recordings"].push_back(json_of(recording, results.key_names));
  }
  if (results.errors.rms.count() > 0) json["error"] = json_of(results.errors);
  return text_of(json);
}

std::string assess_json(const AssessResults& results) {
  const AssessmentTally& tally = results.tally;
  Json json{{"assessed", tally.subjects}, {"excluded", results.excluded}};
  for (std::size_t i = 0; i < method_trial_count; ++i) {
    const Tally& errors = tally.percent_errors[i];
    json["methods"][method_trials()[i].name] = {{"count", errors.count()}, {"percent", json_of(errors, 1)}};
  }
  for (std::size_t i = 0; i < model_trials.size(); ++i) {
    const auto [wave, model] = model_trials[i];
    json["models"][scenario_name(wave)][std::string(model_name(model))] = json_of(tally.pressure_errors[i]);
  }
  return text_of(json);
}

}  // namespace pulsemill::app
