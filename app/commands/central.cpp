#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/summary/central_summary.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "measurements/central/central.hpp"

namespace pulsemill::app {
namespace {

using namespace measurements::central;

struct CentralCommand {
  std::string waves, geometry, output;
  CentralOptions estimate;
  bool json = false, overwrite = false;
};

/// The methods with their summaries, for --help.
std::string method_list() {
  std::string text = "Methods (+ needs a pressure wave):\n";
  std::vector<std::string> other_forms;
  const Method* previous = nullptr;
  for (const Method& method : all_methods()) {
    if (!method.published()) {
      other_forms.push_back(method.name);
      continue;
    }
    if (previous == nullptr || previous->parameter != method.parameter)
      text += fmt::format("  {}\n", label(method.parameter).name);
    text += fmt::format("    {:4}{} {}\n", method.name, works_from_cuff(method) ? ' ' : '+', method.summary);
    previous = &method;
  }
  return text + "  other forms: " + join(other_forms, " ") + "\n";
}

int run_central(const CentralCommand& options) {
  const Table waves = Table::read(options.waves);
  const auto geometry = options.geometry.empty() ? std::nullopt : std::optional(Table::read(options.geometry));
  if (!options.output.empty()) {
    for (const std::string& input : {options.waves, options.geometry}) refuse_to_replace(input, options.output);
    require_replaceable(options.output, options.overwrite);
  }
  const CentralResults results = estimate_central(waves, geometry, options.estimate);
  log_warnings(results.warnings);
  for (const std::string& failure : results.failures) log_error(failure);

  if (!options.output.empty()) write_output(options.output, central_csv(results), options.overwrite);
  std::cout << (options.json ? central_json(results) : central_text(results));
  if (results.failures.empty()) return exit_status::done;
  log_warning(count_text(results.failures.size()) + " of " + count_text(results.recordings.size(), "recording") +
              " failed");
  return exit_status::some_failed;
}

}  // namespace

void add_central(CLI::App& app, Action& action) {
  const auto options = std::make_shared<CentralCommand>();
  CLI::App& command = *app.add_subcommand("central", "Estimate central blood pressure from a beat of aortic flow");
  command.add_option("WAVES", options->waves, "Table of time_s, aortic_flow_ml_s and carotid_pressure_mmhg")
      ->required();
  command.add_option("--model", options->estimate.model, "Two- or three-element Windkessel, or the 1-D aorta")
      ->type_name("2wk|3wk|aorta")
      ->required();
  command.add_option("-o,--output", options->output, "Write the central pressure wave to this CSV file")
      ->type_name("FILE");
  command
      .add_option("--cuff", options->estimate.cuff,
                  "In mmHg, in place of the pressure wave; 'extremes' takes the wave's own")
      ->type_name("SBP/DBP");
  add_methods(command, options->estimate.methods,
              "In place of LV4,OP1,AR1,PV1,Z6,AC9 (Z2 for the aorta), or with a cuff LV4,OP3,AR2,PV1,Z4,AC8");
  command.add_option("--geometry", options->geometry, "Table of the seven vessels of the 1-D aorta")->type_name("FILE");
  command.add_option("--wave-speed-m-s", options->estimate.wave_speed, "The aortic wave speed, if known");
  command.add_option("--path-length-m", options->estimate.path_length, "Between the two sites of PV1 to PV4");
  command.add_option("--root-radius-mm", options->estimate.root_radius, "At diastole, for PV5 and Z5");
  command.add_option("--time-constant-s", options->estimate.time_constant,
                     "Of the diastolic decay, for OP1 and OP2 to hold");
  command.add_flag("--json", options->json, "Print the results as JSON");
  add_overwrite(command, options->overwrite);
  command.footer([] { return method_list() + "\nFor research, not for diagnosis."; });
  when_chosen(command, action, [options] { return run_central(*options); });
}

}  // namespace pulsemill::app
