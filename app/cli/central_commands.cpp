#include <CLI/CLI.hpp>
#include <memory>

#include "app/cli/commands.hpp"
#include "app/commands/assess.hpp"
#include "app/commands/central.hpp"
#include "measurements/central/central.hpp"

namespace pulsemill::app {
namespace {

void add_methods(CLI::App& command, std::vector<std::string>& methods, const std::string& description) {
  command.add_option("--methods", methods, description)->type_name("NAME,...")->delimiter(',')->allow_extra_args(false);
}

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

void add_assess(CLI::App& app, Action& action) {
  const auto options = std::make_shared<AssessOptions>();
  CLI::App& command = *app.add_subcommand("assess", "Score the methods and models of `central` on virtual subjects");
  command.add_option("FILE", options->database, "A database from `run pwdb` or `run windkessel`")->required();
  command.add_option("-o,--output", options->output, "Write each subject's estimates and references to this CSV file")
      ->type_name("FILE");
  command.add_option("--subjects", options->subjects, "Only these, such as 1-78,462")->type_name("LIST");
  add_methods(command, options->methods, "For the models, in place of the paper's choices");
  command.add_option("--ranks", options->ranks, "Processes to use (default: one for each core)")
      ->check(CLI::Range(1, 1 << 20).description(""));
  command.add_flag("--json", options->json, "Print the tables as JSON");
  add_overwrite(command, options->overwrite);
  when_chosen(command, action, [options] { return assess(*options); });
}

}  // namespace

void add_central_commands(CLI::App& app, Action& action) {
  add_central(app, action);
  add_assess(app, action);
}

}  // namespace pulsemill::app
