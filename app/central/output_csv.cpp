#include <cmath>

#include "app/central/output.hpp"
#include "base/table/records.hpp"
#include "base/text/words.hpp"
#include "measurements/central/patient/units.hpp"

namespace pulsemill::app {

using namespace measurements::central;

namespace {

/// Calls `column(name, SI value, unit)` for each column of the assessment's table.
void for_each_column(const Assessment& assessment, const auto& column) {
  const Levels& central = assessment.central;
  column("reference_dbp", central.diastolic, pressure_unit);
  column("reference_sbp", central.systolic, pressure_unit);
  for (std::size_t i = 0; i < model_trials.size(); ++i) {
    const auto [wave, model] = model_trials[i];
    const std::string trial = scenario_name(wave).append("_").append(model_name(model));
    column(trial + "_dbp", central.diastolic + assessment.errors[i].diastolic, pressure_unit);
    column(trial + "_sbp", central.systolic + assessment.errors[i].systolic, pressure_unit);
    column(trial + "_rmse", assessment.errors[i].rms, pressure_unit);
  }
  for (const Parameter parameter : all_parameters) {
    column("reference_" + std::string(label(parameter).key), assessment.reference[parameter], label(parameter).unit);
  }
  for (std::size_t i = 0; i < method_trial_count; ++i) {
    const MethodTrial& trial = method_trials()[i];
    column(trial.name, assessment.estimates[i], label(trial.method->parameter).unit);
  }
}

}  // namespace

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

}  // namespace pulsemill::app
