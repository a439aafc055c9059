#include "app/commands/info.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iostream>

#include "app/exit_status.hpp"
#include "app/run/earlier_release.hpp"
#include "app/summary/damage.hpp"
#include "app/summary/doubts.hpp"
#include "app/summary/missing_indices.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"
#include "io/database/reader.hpp"

namespace pulsemill::app {
namespace {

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
  print("File", fmt::format("{} ({}{})", file.path().string(), io::size_text(std::filesystem::file_size(file.path())),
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
  std::cout << describe_failures(file, most_failure_lines) << describe_doubts(file);
}

void print_inflow_warning(const io::Reader& file) {
  if (file.config().find("\ninflow:") == std::string::npos) return;
  io::InflowBeats beats = io::load_resolved(file.config()).inflow_beats;
  if (is_of_version_0_1(file)) beats.is_first_taken = false;
  print("Warning", beats.text());
}

void print_missing_indices(const io::Reader& file) {
  const MissingIndices found = find_missing_indices(file);
  print("Indices",
        fmt::format("{} of {} not found (NaN)", count_text(found.missing), count_text(found.values, "value")));
  if (!found.of_points.empty()) {
    print("Expected",
          "A beat that lacks one fiducial point has none, nor any index that rests on them. So it is in the");
    print("", "program of the PWDB's authors, on the same beats: every PPG at the aortic root is one.");
    std::cout << found.of_points;
  }
  if (!found.others.empty()) {
    print("Others", "These do not rest on fiducial points:");
    std::cout << found.others;
  }
}

}  // namespace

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
  print_inflow_warning(file);
  print_missing_indices(file);
  return exit_status::done;
}

}  // namespace pulsemill::app
