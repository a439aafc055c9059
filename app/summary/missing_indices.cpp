#include "app/summary/missing_indices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "analysis/analyser.hpp"
#include "app/progress.hpp"
#include "base/text/words.hpp"
#include "io/config/config.hpp"

namespace pulsemill::app {
namespace {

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

/// Whether they rest on a pulse's points, and their counts: indices that need the same points go missing together.
using Pattern = std::pair<bool, std::vector<std::uint64_t>>;

std::map<Pattern, std::vector<std::string>> group_indices(const io::Reader& file) {
  const std::set<std::string> of_points = analysis::indices_of_points(io::load_resolved(file.config()).plan);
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

}  // namespace

MissingIndices find_missing_indices(const io::Reader& file) {
  const std::vector<std::string> sites = file.sites();
  const std::uint64_t done = std::ranges::count(file.status(), io::Status::done);
  MissingIndices found;
  for (const auto& [pattern, names] : group_indices(file)) {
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

}  // namespace pulsemill::app
