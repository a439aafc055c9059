#include "io/calibration/calibrate.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <optional>
#include <string>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/console/progress.hpp"
#include "base/files/output.hpp"
#include "base/platform/platform.hpp"
#include "base/text/words.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::app {
namespace {

struct CalibrateCommand {
  std::string table;
  io::CalibrateOptions options;
};

void print_targets(std::ostream& out, const io::Calibration& result) {
  using namespace simulation::calibration;
  const auto& [strata, quantities, targets] = result.problem.cohort;
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    const auto& [name, units, long_name] = quantities[k].quantity;
    out << fmt::format("{:<26}{:>7}{:>20}{:>20}\n", units == "1" ? name : fmt::format("{} ({})", name, units), "n",
                       "people", "virtual");
    for (std::size_t s = 0; s < strata.size(); ++s) {
      const Moments &theirs = targets.moments[s][k], &ours = result.outcome.found.moments[s][k];
      if (theirs.n == 0) continue;
      out << fmt::format("  {:<24}{:>7.0f}{:>#11.4g} ± {:<#6.3g}{:>#11.4g} ± {:#.3g}\n", name_of(strata[s]), theirs.n,
                         theirs.mean, theirs.sd, ours.mean, ours.sd);
    }
    out << '\n';
  }
  if (targets.correlations.empty()) return;
  out << fmt::format("{:<33}{:>20}{:>20}\n", "Correlation within strata", "people", "virtual");
  for (const Correlation& theirs : targets.correlations) {
    const Correlation* ours = find_pair(result.outcome.found, theirs);
    out << fmt::format("  {:<31}{:>20.2f}{:>20.2f}\n",
                       quantities[theirs.first].quantity.name + ", " + quantities[theirs.second].quantity.name,
                       theirs.r, ours != nullptr ? ours->r : NAN);
  }
  out << '\n';
}

void print_movements(std::ostream& out, const io::Calibration& result) {
  out << fmt::format("{:<24}{:>9}{:>20}{:>20}\n", "Input, against the prior", "measured", "median, in SD", "SD, times");
  for (std::size_t i = 0; i < result.problem.prior.axes.size(); ++i) {
    const auto& axis = result.outcome.design.axes[i];
    const auto [shift, spread] = simulation::calibration::movement_of(axis, result.problem.prior.axes[i]);
    out << fmt::format("  {:<22}{:>9}{:>11.2f} to {:>5.2f}{:>12.2f} to {:.2f}\n", axis.name,
                       result.problem.is_measured[i] ? "yes" : "no", std::ranges::min(shift), std::ranges::max(shift),
                       std::ranges::min(spread), std::ranges::max(spread));
  }
}

int run_calibration(const CalibrateCommand& command) {
  const Table table = Table::read(command.table);
  solver::run_petsc_as_guest();  // any thread may come to need it
  std::optional<Progress> progress;
  std::uint64_t shown = 0;
  io::CalibrateOptions options = command.options;
  options.threads = usable_cores();
  options.warn = log_warnings;
  options.progress = [&](std::uint64_t solved, std::uint64_t total) {
    if (!progress) progress.emplace("Calibrating", total);
    progress->advance(solved - std::exchange(shown, solved));
  };
  const io::Calibration result = io::calibrate(table, options);
  progress.reset();
  write_output(options.output, result.config, options.overwrite);

  std::ostream& out = is_stream(options.output) ? std::cerr : std::cout;
  print_targets(out, result);
  print_movements(out, result);
  out << fmt::format(
      "\nCalibrated to {} people, and checked on {} new subjects. The misfit is {:.2f}; about 1 is good.\n",
      count_text(result.people), count_text(result.problem.check_subjects), result.outcome.misfit);
  if (!is_stream(options.output)) out << "  pulsemill run " << shell_word(options.output) << " -o people.h5\n";
  log_warnings(result.outcome.warnings);
  return exit_status::done;
}

}  // namespace

void add_calibrate(CLI::App& app, Action& action) {
  const auto given = std::make_shared<CalibrateCommand>();
  CLI::App& command =
      *app.add_subcommand("calibrate", "Calibrate a virtual population to the statistics of real people");
  command.add_option("TABLE", given->table, "A table with a row for each person, or with means and SDs by age and sex")
      ->required();
  command
      .add_option("-o,--output", given->options.output, "The calibrated config to write, which `pulsemill run` takes")
      ->required()
      ->type_name("FILE");
  command
      .add_option("--config", given->options.config,
                  "The model, whose correlated design factors are the prior\n(default: parts/people)")
      ->type_name("CONFIG");
  command
      .add_option("--set", given->options.overrides,
                  "Change one key of that config, and of the result; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--seed", given->options.seed, "The random seed of the virtual subjects (default: the config's)")
      ->type_name("N");
  add_overwrite(command, given->options.overwrite);
  add_example(command, "calibrate examples/calibrate/hypertensive.csv -o hypertensive.yaml");
  when_chosen(command, action, [given] { return run_calibration(*given); });
}

}  // namespace pulsemill::app
