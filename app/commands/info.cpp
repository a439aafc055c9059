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
#include "app/run/earlier_release.hpp"
#include "app/summary/damage.hpp"
#include "app/summary/run_summary.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {
namespace {

struct InfoOptions {
  std::filesystem::path file;
  bool config_only = false;
};

/// The indices that are NaN in the subjects that are done.
struct MissingIndices {
  std::uint64_t missing = 0, values = 0;
  std::string of_points;  ///< a line for each group that is NaN because a beat lacks a fiducial point
  std::string others;
};

/// For each site of a variable, or for its one value, the done subjects that have NaN there.
std::vector<std::uint64_t> count_missing(const io::Reader& file, const io::Variable& variable) {
  constexpr std::uint64_t values_at_once = 500'000;
  const std::size_t width = file.schema().row_values(variable);
  const std::uint64_t block = 1 + values_at_once / width;
  std::vector<std::uint64_t> counts(width);
  for (std::uint64_t first = 0; first < file.rows(); first += block) {
    const auto status = std::span(file.status()).subspan(first, std::min(block, file.rows() - first));
    if (std::ranges::find(status, io::Status::done) == status.end()) continue;
    const auto values = file.read(variable.quantity.name, {first, status.size()});
    for (std::size_t row = 0; row < status.size(); ++row) {
      if (status[row] != io::Status::done) continue;
      for (std::size_t i = 0; i < width; ++i) counts[i] += std::isnan(values[row * width + i]) ? 1 : 0;
    }
  }
  return counts;
}

/// Whether they rest on fiducial points, and their counts: indices that need the same points go missing together.
using Pattern = std::pair<bool, std::vector<std::uint64_t>>;

std::map<Pattern, std::vector<std::string>> group_indices(const io::Reader& file, const analysis::Plan& plan) {
  const std::set<std::string> of_points = analysis::indices_of_points(plan);
  std::map<Pattern, std::vector<std::string>> groups;
  Progress progress("Reading", file.schema().variables.size());
  for (const io::Variable& variable : file.schema().variables) {
    const std::string& name = variable.quantity.name;
    if (const auto role = variable.attributes.find("role");
        role != variable.attributes.end() && role->second == "index") {
      groups[{of_points.contains(name), count_missing(file, variable)}].push_back(name);
    }
    progress.advance();
  }
  return groups;
}

MissingIndices find_missing_indices(const io::Reader& file, const analysis::Plan& plan) {
  const std::vector<std::string> sites = file.sites();
  const std::uint64_t done = std::ranges::count(file.status(), io::Status::done);
  MissingIndices found;
  for (const auto& [pattern, names] : group_indices(file, plan)) {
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

std::string attribute(const io::Attributes& attributes, const std::string& name) {
  const auto found = attributes.find(name);
  return found == attributes.end() ? "" : found->second;
}

void print_contents(const io::Reader& file) {
  const io::Schema& schema = file.schema();
  const io::Identity& identity = file.identity();
  print("File", fmt::format("{} ({}{})", file.path().string(), size_text(std::filesystem::file_size(file.path())),
                            file.compressed() ? ", compressed" : ""));
  print("Config", identity.name);
  print("", std::string(trim(attribute(schema.attributes, "description"))));
  print("Subjects",
        fmt::format("{} ({}){}", count_text(file.rows()), identity.subjects.brief(),
                    identity.subjects == identity.selection ? "" : ", a shard of " + identity.selection.brief()));
  print("Sites", some_of(file.sites(), most_names));
  std::vector<std::string> signals;
  for (const io::Variable& variable : schema.variables) {
    if (std::ranges::count(variable.dimensions, "sample") > 0) signals.push_back(variable.quantity.name);
  }
  print("Waves", signals.empty() ? "none" : fmt::format("{} at {:g} Hz", join(signals), schema.sample_rate));
  print("Created", attribute(schema.attributes, "created"));
  print("Program", "pulsemill " + attribute(schema.attributes, "program_version"));
  print("Command", attribute(schema.attributes, "command"));
  print("Processor", attribute(schema.attributes, "processor"));
  print("Libraries", attribute(schema.attributes, "libraries"));
}

void print_progress(const io::Reader& file) {
  const auto pending = file.subjects_with(io::Status::pending), failed = file.subjects_with(io::Status::failed);
  print("Progress",
        fmt::format("{} done, {} failed, {} pending", count_text(file.rows() - pending.size() - failed.size()),
                    count_text(failed.size()), count_text(pending.size())));
  print("Pending", pending.brief());
  print("Failed", failed.brief());
  std::cout << describe_quality(file, most_failure_lines);
}

void print_inflow_warning(const io::Reader& file, io::InflowBeats beats) {
  if (is_of_version_0_1(file)) beats.is_first_taken = false;
  print("Warning", beats.text());
}

void print_missing_indices(const io::Reader& file, const analysis::Plan& plan) {
  const MissingIndices found = find_missing_indices(file, plan);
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
  const io::Reader file(options.file);
  if (options.config_only) {
    std::cout << file.config();
    return exit_status::done;
  }
  print_contents(file);
  std::cout.flush();  // the rest reads every row
  if (const SubjectList damaged = check_rows(file, file.finished()); !damaged.empty()) {
    print("Damaged", describe_damage(file, damaged) + ".");
  }
  print_progress(file);
  const io::Config config = io::load_resolved(file.config());
  print_inflow_warning(file, config.inflow_beats);
  print_missing_indices(file, config.plan);
  return exit_status::done;
}

}  // namespace

void add_info(CLI::App& app, Action& action) {
  const auto options = std::make_shared<InfoOptions>();
  CLI::App& command = *app.add_subcommand("info", "Show a database's progress, failures and provenance");
  command.add_option("file", options->file, "The database to describe")->required();
  command.add_flag("--config", options->config_only,
                   "Print only the complete config that it stores, which `pulsemill run` takes");
  add_example(command, "info pwdb.h5");
  when_chosen(command, action, [options] { return info(*options); });
}

}  // namespace pulsemill::app
