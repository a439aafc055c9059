#include <iostream>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/summary/sensitivity_summary.hpp"
#include "io/config/config.hpp"
#include "io/sensitivity_json.hpp"

namespace pulsemill::app {
namespace {

struct SensitivityOptions {
  Paths files;
  std::vector<std::string> outputs;
  bool json = false;
};

/// Prints the Sobol indices of a database of Saltelli's design. Returns the exit status.
int sensitivity(const SensitivityOptions& options) {
  const io::Shards database = open_database(options.files);
  const io::Config config = io::load_resolved(database.config());
  simulation::sensitivity::require_design(config);
  require_sound(database, database.finished(), "No index was estimated");
  const auto analysis = simulation::sensitivity::analyse(config, database.results(), options.outputs);
  std::cout << (options.json ? io::sensitivity_json(analysis) : sensitivity_text(analysis));
  return exit_status::done;
}

}  // namespace

void add_sensitivity(CLI::App& app, Action& action) {
  const auto options = std::make_shared<SensitivityOptions>();
  CLI::App& command =
      *app.add_subcommand("sensitivity", "Estimate first-order and total Sobol indices from a sensitivity design");
  add_files(command, options->files, "A database of a config with design.kind: sensitivity");
  command
      .add_option("--of", options->outputs,
                  "The outputs: indices such as SBP_a or Radial.PP, and waves such as\nRadial.pressure (default: every "
                  "index of the whole subject)")
      ->type_name("NAME,...")
      ->delimiter(',')
      ->allow_extra_args(false);
  command.add_flag("--json", options->json, "Print the results as JSON");
  add_example(command, "sensitivity sobol.h5 --of SBP_a,PWV_cf");
  when_chosen(command, action, [options] { return sensitivity(*options); });
}

}  // namespace pulsemill::app
