#include <algorithm>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/summary/central_summary.hpp"
#include "base/files/output.hpp"
#include "base/text/words.hpp"
#include "measurements/central/central.hpp"

namespace pulsemill::app {
namespace {

/// "subject '3', recording '1': ", or nothing for the only one.
std::string prefix(const measurements::central::CentralResults& results,
                   const measurements::central::RecordingResult& recording) {
  if (results.recordings.size() == 1) return {};
  std::vector<std::string> parts;
  for (std::size_t k = 0; k < recording.keys.size(); ++k) {
    parts.push_back(results.key_names[k] + " " + quote(recording.keys[k]));
  }
  return join(parts) + ": ";
}

/// Estimates the central pressure of each recording in a file. Returns the exit status.
int central(const measurements::central::CentralOptions& options) {
  if (!options.output.empty()) {
    refuse_to_replace(options.waves, options.output);
    if (!options.geometry.empty()) refuse_to_replace(options.geometry, options.output);
    require_replaceable(options.output, options.overwrite);
  }
  measurements::central::CentralJob job(options);
  for (const std::string& warning : job.warnings()) log_warning(warning);
  const measurements::central::CentralResults results = job.run();

  const std::vector<measurements::central::RecordingResult>& recordings = results.recordings;
  const auto like_first = [&](const measurements::central::RecordingResult& other) {
    return other.failure == recordings.front().failure;
  };
  if (!recordings.front().failure.empty() && std::ranges::all_of(recordings, like_first)) {
    throw std::invalid_argument(recordings.front().failure);
  }
  std::size_t failed = 0;
  for (const measurements::central::RecordingResult& recording : recordings) {
    for (const std::string& note : recording.notes) log_warning(prefix(results, recording) + note);
    if (recording.failure.empty()) continue;
    log_error(prefix(results, recording) + recording.failure);
    ++failed;
  }
  if (failed == recordings.size()) throw std::invalid_argument("every recording of " + options.waves + " failed");

  if (!options.output.empty()) write_output(options.output, central_csv(results), options.overwrite);
  std::cout << (options.json ? central_json(results) : central_text(results));
  if (failed == 0) return exit_status::done;
  log_warning(count_text(failed) + " of " + count_text(recordings.size(), "recording") + " failed");
  return exit_status::some_failed;
}

}  // namespace

void add_central(CLI::App& app, Action& action) {
  const auto options = std::make_shared<measurements::central::CentralOptions>();
  CLI::App& command = *app.add_subcommand("central", "Estimate central blood pressure from a beat of aortic flow");
  command.add_option("WAVES", options->waves, "Table of time_s, aortic_flow_ml_s and carotid_pressure_mmhg")
      ->required();
  command.add_option("--model", options->model, "Two- or three-element Windkessel, or the 1-D aorta")
      ->type_name("2wk|3wk|aorta")
      ->required();
  command.add_option("-o,--output", options->output, "Write the central pressure wave to this CSV file")
      ->type_name("FILE");
  command
      .add_option("--cuff", options->cuff, "In mmHg, in place of the pressure wave; 'extremes' takes the wave's own")
      ->type_name("SBP/DBP");
  add_methods(command, options->methods,
              "In place of LV4,OP1,AR1,PV1,Z6,AC9 (Z2 for the aorta), or with a cuff LV4,OP3,AR2,PV1,Z4,AC8");
  command.add_option("--geometry", options->geometry, "Table of the seven vessels of the 1-D aorta")->type_name("FILE");
  command.add_option("--wave-speed-m-s", options->wave_speed, "The aortic wave speed, if known");
  command.add_option("--path-length-m", options->path_length, "Between the two sites of PV1 to PV4");
  command.add_option("--root-radius-mm", options->root_radius, "At diastole, for PV5 and Z5");
  command.add_option("--time-constant-s", options->time_constant, "Of the diastolic decay, for OP1 and OP2 to hold");
  command.add_flag("--json", options->json, "Print the results as JSON");
  add_overwrite(command, options->overwrite);
  command.footer([] { return measurements::central::method_list() + "\nFor research, not for diagnosis."; });
  when_chosen(command, action, [options] { return central(*options); });
}

}  // namespace pulsemill::app
