#include <filesystem>
#include <iostream>
#include <string>

#include "app/commands/commands.hpp"
#include "app/commands/run.hpp"
#include "base/files/output.hpp"
#include "base/text/messages.hpp"
#include "base/text/words.hpp"
#include "io/database/stored_model.hpp"

namespace pulsemill::app {
namespace {

struct FitOptions {
  std::string measurements;
  RunOptions run{.config = "twin"};
  std::filesystem::path saved_config;  ///< empty for none
};

/// Throws now for what would otherwise come to light only after the fit.
void check_saving(const FitOptions& options, std::uint64_t subjects) {
  if (subjects != 1) {
    throw InputError("--save-config is for one row, and there are " + count_text(subjects) +
                     "; choose it with --subjects");
  }
  refuse_to_replace(options.run.output, options.saved_config);
  if (is_same_name(options.run.output, options.saved_config)) {
    throw InputError("--save-config and --output name the same file");
  }
  require_writable(options.saved_config, options.run.overwrite);
}

void save_config(const FitOptions& options) {
  const io::Shards file({options.run.output});
  if (file.status().at(0) != io::Status::done) return;
  const io::Config config = io::load_resolved(file.config());
  const std::vector<double> point = io::stored_point(file, config, file.subjects().at(0));
  std::vector<std::pair<std::string, double>> axes;
  for (const solver::Quantity& axis : config.population.axes()) axes.emplace_back(axis.name, point[axes.size()]);
  write_output(options.saved_config,
               "# A fitted model, whole. The values that were found are under design.axes.\n" +
                   io::with_one_subject(config, axes).resolved,
               options.run.overwrite);
  std::cout << "  pulsemill run " << shell_word(options.saved_config) << " -o model.h5\n";
}

/// A run whose subjects are the rows of a table of measurements. Collective under mpirun. Returns the exit status.
int fit(const FitOptions& options) {
  refuse_to_replace(options.measurements, options.run.output);
  RunOptions run_options = options.run;
  run_options.measurements = options.measurements;
  if (options.saved_config.empty()) return run(run_options);
  return run(run_options, {.check = [&](std::uint64_t subjects) { check_saving(options, subjects); },
                           .finish = [&] { save_config(options); }});
}

}  // namespace

void add_fit(CLI::App& app, Action& action) {
  const auto options = std::make_shared<FitOptions>();
  CLI::App& command = *app.add_subcommand("fit", "Fit a patient-specific model to each row of a table of measurements");
  command
      .add_option("measurements", options->measurements,
                  "A table with a row for each person or case, and columns such as age,\ncuff_sbp_mmhg, cuff_dbp_mmhg "
                  "and radial_pressure (the file of a wave)")
      ->required();
  command
      .add_option("--config", options->run.config,
                  "The model, whose `fit` section lists the parameters to estimate and their\npriors (default: twin, "
                  "the built-in patient-specific model)")
      ->type_name("CONFIG");
  add_run_options(command, options->run);
  command
      .add_option("--save-config", options->saved_config,
                  "Also write the fitted model as a config for `pulsemill run`; for one row only")
      ->type_name("FILE");
  command.footer(
      "The result is a maximum a posteriori (MAP) estimate, with 90 % intervals from a Laplace approximation.\n"
      "Each row is one subject, numbered from 1.\n\n" +
      example_text("fit examples/fit/person.csv -o person.h5"));
  when_chosen(command, action, [options] { return fit(*options); });
}

}  // namespace pulsemill::app
