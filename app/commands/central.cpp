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
  std::string text =
      "Methods for each parameter, with the codes of Mariscal-Harana et al. (2021); + needs a pressure wave.\nSBP, "
      "DBP, MBP and PP are the systolic, diastolic, mean and pulse pressures.\n";
  std::vector<std::string> other_forms;
  const Method* previous = nullptr;
  for (const Method& method : all_methods()) {
    if (!method.published()) {
      other_forms.push_back(method.name);
      continue;
    }
    if (previous == nullptr || previous->parameter != method.parameter)
      text += fmt::format("  {} ({})\n", printed_name(method.parameter), label(method.parameter).symbol);
    text += fmt::format("    {:4}{} {}\n", method.name, works_from_cuff(method) ? ' ' : '+', method.summary);
    previous = &method;
  }
  return text + "  variants of Z2, and of Z1 with other harmonics\n    " + join(other_forms, " ") +
         "\nThe manual gives their equations, in docs/reference/central-methods.md.\n";
}

int run_central(const CentralCommand& options) {
  const auto geometry = options.geometry.empty() ? std::nullopt : std::optional(Table::read(options.geometry));
  if (!options.output.empty()) {
    for (const std::string& input : {options.waves, options.geometry}) refuse_to_replace(input, options.output);
    require_replaceable(options.output, options.overwrite);
  }
  const CentralResults results = estimate_central(options.waves, geometry, options.estimate);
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
  command
      .add_option("WAVES", options->waves,
                  "A table of one beat, with the columns time_s, aortic_flow_ml_s and,\nunless --cuff gives the "
                  "pressures, carotid_pressure_mmhg;\nor a recorder's file, as for `analyse`, whose beats are averaged")
      ->required();
  command.add_option("--model", options->estimate.model, "The two- or three-element Windkessel, or the 1-D aorta")
      ->type_name("2wk|3wk|aorta")
      ->required();
  command.add_option("-o,--output", options->output, "Write the central pressure wave to this CSV file")
      ->type_name("FILE");
  command
      .add_option("--cuff", options->estimate.cuff,
                  "Systolic and diastolic pressure in mmHg, such as 120/80, in place of the\npressure wave; 'extremes' "
                  "takes them from that wave")
      ->type_name("SBP/DBP");
  add_methods(command, options->estimate.methods,
              "Methods from the list below; each replaces the default for its parameter\n(default: "
              "LV4,OP1,AR1,PV1,Z6,AC9, but Z2 for the aorta;\nwith --cuff, LV4,OP3,AR2,PV1,Z4,AC8)");
  command
      .add_option("--geometry", options->geometry,
                  "A table of the lengths and radii of the seven vessels, for --model aorta")
      ->type_name("FILE");
  command.add_option("--wave-speed-m-s", options->estimate.wave_speed,
                     "The aortic pulse wave velocity in m/s, if it is known (default: estimated)");
  command.add_option("--path-length-m", options->estimate.path_length,
                     "The distance in m between the two measurement sites of PV1 to PV4");
  command.add_option("--root-radius-mm", options->estimate.root_radius,
                     "The diastolic radius of the aortic root in mm, for PV5 and Z5");
  command.add_option(
      "--time-constant-s", options->estimate.time_constant,
      "The time constant of the diastolic decay in s, which OP1 and OP2 then\nkeep fixed (default: fitted)");
  RecordingChoice& recording = options->estimate.recording;
  command.add_option("--flow", recording.flow, "A recording's channel of aortic flow, by name or by number from 1")
      ->type_name("NAME");
  command
      .add_option("--pressure", recording.pressure, "Its channel of peripheral pressure (default: the only candidate)")
      ->type_name("NAME");
  add_stretch(command, recording.from, recording.to);
  command.add_flag("--json", options->json, "Print the results as JSON");
  add_overwrite(command, options->overwrite);
  command.footer([] {
    return method_list() + "\nFor research, not for diagnosis.\n\n" +
           example_text("central examples/central/waves.csv --model 3wk -o central.csv");
  });
  when_chosen(command, action, [options] { return run_central(*options); });
}

}  // namespace pulsemill::app
