#include <nlohmann/json.hpp>

#include "app/central/output.hpp"
#include "measurements/central/patient/units.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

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
    const auto& [key, name, unit] = label(parameter);
    json["parameters"][std::string(key).append("_").append(unit.suffix)] =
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
