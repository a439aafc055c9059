#include <algorithm>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "base/platform/platform.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/schema.hpp"
#include "population/design/design.hpp"
#include "population/impossible_ranges.hpp"
#include "simulation/cost.hpp"
#include "simulation/simulator.hpp"
#include "solver/model/units.hpp"
#include "solver/petsc/options.hpp"

namespace pulsemill::app {
namespace {

constexpr double hour = 3600;  // s

struct CheckOptions {
  std::string config;
  std::vector<std::string> overrides;
};

/// Prints the resolved config, with only the first lines of each table.
void print_settings(const std::string& resolved) {
  constexpr std::size_t lines_shown = 4;
  std::istringstream lines(resolved);
  std::size_t table_indent = 0, table_lines = 0;
  bool table_opens = false;
  for (std::string line; std::getline(lines, line) || table_lines > 0; line.clear()) {
    const std::size_t indent = line.empty() ? 0 : line.find_first_not_of(' ');
    if (table_opens) table_indent = indent;
    if (table_opens || (table_lines > 0 && indent >= table_indent)) {
      table_opens = false;
      if (++table_lines <= lines_shown) std::cout << line << '\n';
      continue;
    }
    if (table_lines > lines_shown) {
      std::cout << std::string(table_indent, ' ') << "# and " << count_text(table_lines - lines_shown, "more row")
                << '\n';
    }
    table_lines = 0;
    table_opens = line.ends_with(": |");
    if (!line.empty()) std::cout << line << '\n';
  }
}

void print_fact(const std::string& label, const std::string& value) {
  std::cout << std::left << std::setw(16) << label + ":" << value << '\n';
}

void print_example(const io::Example& example, const solver::Settings& settings) {
  const population::Model& model = example.model;
  const double flow = solver::mean_flow(model.inflow);
  const std::string whose = " (subject " + std::to_string(example.subject) + ")";
  if (!model.lumped) {
    print_fact("Network", count_text(model.network.segments.size(), "segment") + ", " +
                              count_text(model.network.outlets.size(), "outlet"));
    print_fact("Solver", (settings.harmonics != 0 ? count_text(settings.harmonics, "harmonic")
                                                  : "harmonics to " + format_number(settings.max_frequency) + " Hz") +
                             ", elements up to " + format_number(settings.element_length) + " m of degree " +
                             std::to_string(settings.degree) + ", tolerance " +
                             format_number(settings.tolerance / units::mmhg, 3) + " mmHg");
  }
  const bool is_outright = model.ventricle && !model.ventricle->model.is_fitted;
  const bool is_pressure = std::ranges::count(model.network.ports, model.network.inlet_node, &solver::Port::node) > 0;
  const std::string mean = "mean " + format_number(flow / units::ml, 4) + " ml/s";
  print_fact("Inflow", (is_outright       ? "from a ventricle"
                        : is_pressure     ? "from a pressure"
                        : model.ventricle ? "from a ventricle fitted to a " + mean
                                          : mean) +
                           ", period " + format_number(model.inflow.period, 4) + " s" + whose);
  if (model.network.outlets.empty() || is_outright) return;
  if (const double pressure = solver::estimate_mean_pressure(model.network, flow, solver::port_means(model.inflow));
      std::isfinite(pressure)) {
    print_fact("Mean pressure", "about " + format_number(pressure / units::mmhg, 4) + " mmHg at the outlets" + whose);
  }
}

/// Enough shards for each to take about an hour of one core and 20 GB at most. A number that divides the subjects is
/// preferred, since a merge copies the compressed chunks of equal shards as they are.
std::uint64_t suggested_shards(std::uint64_t subjects, double core_hours, double bytes) {
  constexpr double largest_shard = 20e9, largest_array = 1000;  // Slurm's usual limit
  const auto most = static_cast<std::uint64_t>(std::min<double>(largest_array, subjects));
  const auto least =
      static_cast<std::uint64_t>(std::clamp<double>(std::ceil(std::max(core_hours, bytes / largest_shard)), 1, most));
  for (std::uint64_t count = least; count <= std::min(2 * least, most); ++count) {
    if (subjects % count == 0) return count;
  }
  return least;
}

void print_shards(std::uint64_t subjects, double core_hours, double bytes) {
  const std::uint64_t shards = suggested_shards(subjects, core_hours, bytes);
  print_fact("Shards", shards == 1 ? "1 is enough"
                                   : count_text(shards) + " suggested, each of " + size_text(bytes / shards) + " and " +
                                         duration_text(core_hours * hour / shards) + " of one core");
}

void print_run_time(const io::Config& config, double bytes) {
  constexpr double start_up = 0.5, bytes_a_second = 5e8;  // assumed: s, and of writing and reading back
  const std::optional<simulation::Cost> cost = simulation::estimate_cost(config);
  if (!cost) return;
  const double each = cost->seconds, subjects = config.population.size();
  const double cores = std::min<double>(usable_cores(), subjects);
  print_fact("Run time",
             (cost->is_at_least ? "over " : "about ") +
                 duration_text(start_up + each * subjects / cores + bytes / bytes_a_second) + " on " +
                 count_text(cores, "core") + ", at " +
                 (each < 1 ? format_number(each / units::ms, each < 0.1 ? 2 : 3) + " ms" : duration_text(each)) +
                 " a subject");
  const double core_hours = each * subjects / hour;
  print_fact("Cost", (cost->is_at_least ? "over " : "about ") +
                         (core_hours < 100 ? format_number(core_hours, 2) : count_text(std::llround(core_hours))) +
                         " core-hours");
  print_shards(config.population.size(), core_hours, bytes);
}

/// Validates a config, and prints its resolved settings and what a run would make. Returns the exit status.
int check(const CheckOptions& options) {
  const io::Config config = io::load_config(options.config, options.overrides);
  const double bytes = io::file_size(io::schema_for(config), config.population.size());
  const auto example = io::first_possible_subject(config.population);

  print_settings(config.resolved);
  std::cout << '\n';
  print_fact("Config", config.name);
  if (example) print_example(*example, config.settings);
  print_fact("Stored", count_text(config.plan.signals.size(), "signal") + " at " +
                           count_text(config.plan.stored_sites, "site") + ", " +
                           format_number(config.plan.sample_rate) + " Hz");
  const std::optional<population::Saltelli>& saltelli = config.population.design().saltelli();
  print_fact("Subjects", count_text(config.population.size()) +
                             (saltelli ? ", from " + count_text(saltelli->base_points, "base point") + " and " +
                                             count_text(saltelli->inputs.size(), "input")
                                       : ""));
  print_fact("File size", size_text(bytes));
  std::cout.flush();
  solver::try_petsc_options(config.settings.petsc_options);  // before any subject meets them
  simulation::Simulator(config).check();
  print_run_time(config, bytes);
  std::cout.flush();  // so that the warnings come last on a terminal
  log_warnings(all_warnings(config));
  if (!config.fit) log_warnings(population::find_impossible_ranges(config.population));
  return exit_status::done;
}

}  // namespace

void add_check(CLI::App& app, Action& action) {
  const auto options = std::make_shared<CheckOptions>();
  CLI::App& command =
      *app.add_subcommand("check", "Validate a config, and show its settings, subjects, file size and cost");
  command
      .add_option("CONFIG", options->config,
                  "A YAML config, a model of openBF or svOneDSolver, or a built-in\nname from `pulsemill list`")
      ->required();
  command
      .add_option("--set", options->overrides,
                  "Change one key of the config, such as design.axes.age=60; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_example(command, "check healthy --set design.axes.age=60");
  when_chosen(command, action, [options] { return check(*options); });
}

}  // namespace pulsemill::app
