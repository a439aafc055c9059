#include "io/config/resolved.hpp"

#include <algorithm>
#include <map>
#include <sstream>
#include <string_view>

#include "base/text/messages.hpp"
#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::io {
namespace {

/// The part of a line around a position.
std::string excerpt(std::string_view text, std::size_t line_start, std::size_t position) {
  constexpr std::size_t before = 36, length = 56;
  const std::size_t indent_end = std::min(text.find_first_not_of(' ', line_start), position);
  const std::size_t from = std::max(indent_end, position - std::min(position, before));
  const std::string_view line = trim(text.substr(from, std::min(text.find('\n', position) - from, length)));
  return line.empty() ? "nothing" : quote(line);
}

/// The text of each entry of `analysis.indices`, by its key. A resolved config indents each level by two spaces.
std::map<std::string, std::string> index_definitions(const std::string& config) {
  std::map<std::string, std::string> definitions;
  std::string section, part, key;
  std::istringstream lines(config);
  for (std::string line; std::getline(lines, line);) {
    const std::size_t indent = line.find_first_not_of(' ');
    if (indent == 0) section = line;
    if (indent <= 2) part = line;
    if (indent == 4) key = line.substr(0, line.find(':'));
    if (indent >= 4 && section == "analysis:" && part == "  indices:") definitions[key] += '\n' + line;
  }
  return definitions;
}

/// Without what a release may or may not have written: a table's first line "sep=,", and the usual wall coupling.
std::string meaning_of(const std::string& config) {
  std::string kept;
  std::istringstream lines(without_wall_coupling(config, "stated"));
  for (std::string line; std::getline(lines, line);) {
    if (trim(line) != "sep=," || !kept.ends_with("|\n")) kept += replace_all(line, "\"sep=,\\n", "\"") + '\n';
  }
  return kept;
}

/// Where the value of a key of `design` stands, or npos.
std::size_t design_value(const std::string& config, const std::string& key) {
  const std::string start = "  " + key + ": ";
  std::size_t place = 0;
  std::string section;
  std::istringstream lines(config);
  for (std::string line; std::getline(lines, line); place += line.size() + 1) {
    if (!line.starts_with(' ')) section = line;
    if (section == "design:" && line.starts_with(start)) return place + start.size();
  }
  return std::string::npos;
}

std::string rest_of_line(const std::string& text, std::size_t place) {
  return place == std::string::npos ? "" : text.substr(place, text.find('\n', place) - place);
}

std::size_t place_of_growing_size(const std::string& config) {
  const std::string kind = rest_of_line(config, design_value(config, "kind"));
  if (kind == "sensitivity") return design_value(config, "samples");
  return kind == "random" || kind == "sobol" ? design_value(config, "subjects") : std::string::npos;
}

}  // namespace

std::string without_further_indices(std::string config, const std::string& other) {
  const auto others = index_definitions(other);
  for (const auto& [key, text] : index_definitions(config)) {
    if (!others.contains(key)) config.erase(config.find(text, config.find("\n  indices:\n")), text.size());
  }
  return config;
}

std::string without_wall_coupling(std::string config, const std::string& value) {
  const std::string line = "\n  wall_coupling: " + value + "\n";
  const std::size_t place = config.find(line, config.find("\nnetwork:\n"));
  return place == std::string::npos ? config : config.erase(place, line.size() - 1);
}

bool same_config(const std::string& a, const std::string& b) { return meaning_of(a) == meaning_of(b); }

std::string first_difference(const std::string& found, const std::string& expected) {
  const std::size_t position =
      std::mismatch(found.begin(), found.end(), expected.begin(), expected.end()).first - found.begin();
  std::size_t line_start = 0;
  std::string section;
  for (std::size_t end = 0; (end = found.find('\n', line_start)) < position; line_start = end + 1) {
    if (found[line_start] != ' ') section = found.substr(line_start, found.find(':', line_start) - line_start);
  }
  const bool nested = found[line_start] == ' ' || expected[line_start] == ' ';
  return (nested ? "under " + quote(section) + " it has " : "it has ") + excerpt(found, line_start, position) +
         " in place of " + excerpt(expected, line_start, position);
}

std::optional<std::uint64_t> growing_size(const std::string& config) {
  const std::optional<double> size = parse_number(rest_of_line(config, place_of_growing_size(config)));
  return size ? std::optional(static_cast<std::uint64_t>(*size)) : std::nullopt;
}

std::string with_size_of(std::string config, const std::string& other) {
  if (!growing_size(config) || !growing_size(other)) return config;
  const std::size_t place = place_of_growing_size(config);
  return config.replace(place, rest_of_line(config, place).size(), rest_of_line(other, place_of_growing_size(other)));
}

std::string common_config(const std::string& config, const std::string& other) {
  std::string common = without_further_indices(config, other);
  if (growing_size(other) > growing_size(common)) common = with_size_of(common, other);
  const std::string theirs = with_size_of(without_further_indices(other, common), common);
  if (!same_config(theirs, common)) throw InputError("its config differs: " + first_difference(theirs, common));
  return common;
}

}  // namespace pulsemill::io
