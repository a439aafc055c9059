#include "app/commands/info.hpp"

#include <spdlog/fmt/fmt.h>

#include <algorithm>
#include <cmath>
#include <iostream>
#include <map>

#include "app/exit_status.hpp"
#include "app/progress.hpp"
#include "app/run/warnings.hpp"
#include "io/database/reader.hpp"
#include "io/text/words.hpp"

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

std::string some_of(std::vector<std::string> names, std::size_t most) {
  if (names.size() <= most) return io::join(names);
  const std::size_t others = names.size() - most;
  names.resize(most);
  return io::join(names) + " and " + count_text(others) + " more";
}

void print_contents(const io::Reader& file) {
  const io::Schema& schema = file.schema();
  const io::Identity& identity = file.identity();
  print("File", fmt::format("{} ({}{})", file.path().string(), io::size_text(std::filesystem::file_size(file.path())),
                            file.compressed() ? ", compressed" : ""));
  print("Config", identity.name);
  print("", std::string(io::trim(attribute(schema.attributes, "description"))));
  print("Subjects",
        fmt::format("{} ({}){}", count_text(file.rows()), identity.subjects.brief(),
                    identity.subjects == identity.selection ? "" : ", a shard of " + identity.selection.brief()));
  print("Sites", some_of(file.sites(), most_names));
  std::vector<std::string> signals;
  for (const io::Variable& variable : schema.variables) {
    if (variable.type == io::Type::float32) signals.push_back(variable.quantity.name);
  }
  print("Waves", signals.empty() ? "none" : fmt::format("{} at {:g} Hz", io::join(signals), schema.sample_rate));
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
  std::cout << describe_failures(file, most_failure_lines) << describe_roughness(file);
}

/// For each site of a variable, or for its one value, the done subjects that have NaN there.
std::vector<std::uint64_t> count_missing(const io::Reader& file, const io::Variable& variable) {
  const std::size_t width = file.schema().row_values(variable);
  const std::uint64_t block = 1 + 500'000 / width;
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

/// The names of the indices, grouped by their counts: those that need the same point go missing together.
std::map<std::vector<std::uint64_t>, std::vector<std::string>> group_indices(const io::Reader& file) {
  std::map<std::vector<std::uint64_t>, std::vector<std::string>> groups;
  Progress progress("Reading", file.schema().variables.size());
  for (const io::Variable& variable : file.schema().variables) {
    if (attribute(variable.attributes, "role") == "index") {
      groups[count_missing(file, variable)].push_back(variable.quantity.name);
    }
    progress.advance();
  }
  return groups;
}

void print_missing_indices(const io::Reader& file) {
  const std::vector<std::string> sites = file.sites();
  const std::uint64_t done = std::ranges::count(file.status(), io::Status::done);
  std::uint64_t missing = 0, values = 0;
  std::string lines;
  for (const auto& [counts, names] : group_indices(file)) {
    std::uint64_t sum = 0;
    std::vector<std::string> where;
    for (std::size_t i = 0; i < counts.size(); ++i) {
      sum += counts[i];
      if (counts[i] > 0 && counts.size() > 1) where.push_back(count_text(counts[i]) + " at " + sites.at(i));
    }
    missing += sum * names.size();
    values += done * counts.size() * names.size();
    if (sum == 0) continue;
    lines += fmt::format("  {}: {}{}\n", some_of(names, 4), where.empty() ? count_text(sum) : some_of(where, 4),
                         names.size() > 1 ? " (each)" : "");
  }
  print("Indices", fmt::format("{} of {} not found (NaN)", count_text(missing), count_text(values, "value")));
  std::cout << lines;
}

}  // namespace

std::string describe_failures(const io::Reader& file, std::size_t most_lines) {
  struct Kind {
    std::string example;
    std::vector<io::Interval> others;
  };
  const bool one_by_one = static_cast<std::size_t>(std::ranges::count(file.status(), io::Status::failed)) <= most_lines;
  std::vector<Kind> kinds;
  std::map<std::string, std::size_t> known;  // by the reason without its numbers
  for (std::uint64_t row = 0; row < file.rows(); ++row) {
    if (file.status()[row] != io::Status::failed) continue;
    const std::uint64_t subject = file.subjects().at(row);
    std::string reason = file.failure_reason(row);
    std::string example = fmt::format("  subject {}: {}", subject, reason);
    std::erase_if(reason, [](char c) { return (c >= '0' && c <= '9') || c == '.' || c == '-'; });
    const auto [kind, is_new] = known.emplace(reason, kinds.size());
    if (is_new || one_by_one) {
      kinds.push_back({std::move(example)});
    } else {
      io::append(kinds[kind->second].others, {subject, 1});
    }
  }

  std::string text;
  for (const Kind& kind : std::span(kinds).first(std::min(most_lines, kinds.size()))) {
    const io::SubjectList others(kind.others);
    text += kind.example;
    text += others.empty() ? "\n" : fmt::format(" (and {} like it: {})\n", count_text(others.size()), others.brief());
  }
  if (kinds.size() > most_lines) text += "  and others: the variable failure_reason has every reason\n";
  return text;
}

int info(const InfoOptions& options) {
  const io::Reader file(options.file);
  if (options.config_only) {
    std::cout << file.config();
  } else {
    print_contents(file);
    print_progress(file);
    print_missing_indices(file);
  }
  return exit_status::done;
}

}  // namespace pulsemill::app
