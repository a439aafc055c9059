#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <iostream>
#include <map>
#include <set>
#include <string>

#include "analysis/analyser.hpp"
#include "app/commands/commands.hpp"
#include "app/console/exit_status.hpp"
#include "app/console/progress.hpp"
#include "app/database/damage.hpp"
#include "app/database/open.hpp"
#include "app/run/earlier_release.hpp"
#include "app/summary/run_summary.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "simulation/columns.hpp"

namespace pulsemill::app {
namespace {

struct InfoOptions {
  Paths files;
  bool config_only = false;
};

/// The indices that are NaN in the subjects that are done.
struct MissingIndices {
  std::uint64_t missing = 0, values = 0;
  std::string of_points;  ///< a line for each group that is NaN because a beat lacks a fiducial point
  std::string others;
};

/// Whether they rest on fiducial points, and their counts: indices that need the same points go missing together.
using Pattern = std::pair<bool, std::vector<std::uint64_t>>;

/// For each index, and each of its sites, the done subjects that have NaN there.
std::map<const io::Variable*, std::vector<std::uint64_t>> count_missing(const io::Shards& database) {
  constexpr std::uint64_t values_at_once = 500'000;
  std::map<const io::Variable*, std::vector<std::uint64_t>> counts;
  for (const io::Variable& variable : database.schema().variables) {
    if (role_of(variable) == "index") counts[&variable].resize(database.schema().row_values(variable));
  }
  const std::uint64_t most_rows = 1 + values_at_once / (1 + database.sites().size());
  Progress progress("Reading", database.rows());
  for (const Interval rows : database.blocks(database.subjects_with(io::Status::done), most_rows)) {
    for (auto& [variable, at_sites] : counts) {
      const std::vector<double> values = database.read(variable->quantity.name, rows);
      for (std::size_t row = 0; row < rows.count; ++row) {
        if (database.status()[rows.first + row] != io::Status::done) continue;
        for (std::size_t i = 0; i < at_sites.size(); ++i)
          at_sites[i] += std::isnan(values[row * at_sites.size() + i]) ? 1 : 0;
      }
    }
    progress.advance(rows.count);
  }
  return counts;
}

std::map<Pattern, std::vector<std::string>> group_indices(const io::Shards& database, const analysis::Plan& plan) {
  const std::set<std::string> of_points = analysis::indices_of_points(plan);
  std::map<Pattern, std::vector<std::string>> groups;
  for (const auto& [variable, counts] : count_missing(database)) {
    groups[{of_points.contains(variable->quantity.name), counts}].push_back(variable->quantity.name);
  }
  return groups;
}

MissingIndices find_missing_indices(const io::Shards& database, const analysis::Plan& plan) {
  const std::vector<std::string> sites = database.sites();
  const std::uint64_t done = std::ranges::count(database.status(), io::Status::done);
  MissingIndices found;
  for (const auto& [pattern, names] : group_indices(database, plan)) {
    const auto& [of_points, counts] = pattern;
    std::uint64_t sum = 0;
    std::vector<std::string> where;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      sum += counts[i];
      if (counts[i] > 0 && counts.size() > 1) where.push_back(count_text(counts[i]) + " at " + sites.at(i));
    }
    found.missing += sum * names.size();
    found.values += done * counts.size() * names.size();
    if (sum == 0) continue;
    (of_points ? found.of_points : found.others) +=
        fmt::format("  {}: {}{}\n", some_of(names, 4), where.empty() ? count_text(sum) : some_of(where, 4),
                    names.size() > 1 ? " (each)" : "");
  }
  return found;
}

constexpr std::size_t most_failure_lines = 40;
constexpr std::size_t most_names = 16;

void print(std::string_view label, const std::string& value) {
  if (!value.empty()) std::cout << fmt::format("{:<12}{}\n", label, value);
}

void print_files(const io::Shards& database, std::size_t compressed) {
  double bytes = 0;
  for (const io::Shards::File& file : database.files()) bytes += std::filesystem::file_size(file.path);
  const std::size_t count = database.files().size();
  print(count == 1 ? "File" : "Files", fmt::format("{} ({}{})", database.name(), size_text(bytes),
                                                   compressed == 0       ? ""
                                                   : compressed == count ? ", compressed"
                                                                         : ", some compressed"));
}

void print_contents(const io::Shards& database) {
  const io::Schema& schema = database.schema();
  const io::Identity& identity = database.identity();
  print("Config", identity.name);
  print("", std::string(trim(database.attribute("description"))));
  print("Subjects",
        fmt::format("{} ({}){}", count_text(database.rows()), identity.subjects.brief(),
                    identity.subjects == identity.selection ? "" : ", a shard of " + identity.selection.brief()));
  print("Selected", database.attribute(io::filter_name));
  print("Doubled", database.doubled().brief());
  print("Sites", some_of(database.sites(), most_names));
  std::vector<std::string> signals;
  for (const io::Variable& variable : schema.variables) {
    if (std::ranges::count(variable.dimensions, "sample") > 0) signals.push_back(variable.quantity.name);
  }
  print("Waves", signals.empty() ? "none" : fmt::format("{} at {:g} Hz", join(signals), schema.sample_rate));
  print("Created", database.attribute("created"));
  print("Program", "pulsemill " + database.attribute("program_version"));
  print("Command", database.attribute("command"));
  print("Processor", database.attribute("processor"));
  print("Libraries", database.attribute("libraries"));
}

void print_progress(const io::Shards& database) {
  print("Progress", describe_status(database));
  print("Pending", database.subjects_with(io::Status::pending).brief());
  print("Failed", database.subjects_with(io::Status::failed).brief());
  std::cout << describe_quality(database.results(), most_failure_lines);
}

void print_inflow_warning(const io::Shards& database, io::InflowBeats beats) {
  if (is_of_version_0_1(database)) beats.is_first_taken = false;
  print("Warning", beats.text());
}

void print_missing_indices(const io::Shards& database, const analysis::Plan& plan) {
  const MissingIndices found = find_missing_indices(database, plan);
  print("Indices",
        fmt::format("{} of {} not found (NaN)", count_text(found.missing), count_text(found.values, "value")));
  if (!found.of_points.empty()) {
    print("Expected",
          "These are normal. A wave that is too smooth to have every fiducial point gets none of them, nor any");
    print("", "index that rests on them. The program of the PWDB's authors does the same.");
    std::cout << found.of_points;
  }
  if (!found.others.empty()) {
    print("Others", "These do not rest on fiducial points:");
    std::cout << found.others;
  }
}

/// Prints a database's progress, failures, missing indices and provenance. Returns the exit status.
int info(const InfoOptions& options) {
  std::size_t compressed = 0;
  const io::Shards database =
      open_database(options.files, [&](const io::Reader& file) { compressed += file.compressed() ? 1 : 0; });
  if (options.config_only) {
    std::cout << database.config();
    return exit_status::done;
  }
  print_files(database, compressed);
  print_contents(database);
  std::cout.flush();  // the rest reads every row
  for (const std::string& damage : check_rows(database, database.finished())) print("Damaged", damage + ".");
  print_progress(database);
  const io::Config config = io::load_resolved(database.config());
  print_inflow_warning(database, config.inflow_beats);
  print_missing_indices(database, config.plan);
  return exit_status::done;
}

}  // namespace

void add_info(CLI::App& app, Action& action) {
  const auto options = std::make_shared<InfoOptions>();
  CLI::App& command = *app.add_subcommand("info", "Show a database's progress, failures and provenance");
  add_files(command, options->files, "The database to describe");
  command.add_flag("--config", options->config_only,
                   "Print only the complete config that it stores, which `pulsemill run` takes");
  add_example(command, "info pwdb.h5");
  when_chosen(command, action, [options] { return info(*options); });
}

}  // namespace pulsemill::app
