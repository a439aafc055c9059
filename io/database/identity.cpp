#include "io/database/identity.hpp"

#include <algorithm>
#include <string_view>

#include "io/text/words.hpp"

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

}  // namespace

std::string without_wall_coupling(std::string config, const std::string& value) {
  const std::string line = "\n  wall_coupling: " + value + "\n";
  const std::size_t place = config.find(line, config.find("\nnetwork:\n"));
  return place == std::string::npos ? config : config.erase(place, line.size() - 1);
}

bool same_config(const std::string& a, const std::string& b) {
  return without_wall_coupling(a, "stated") == without_wall_coupling(b, "stated");
}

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

}  // namespace pulsemill::io
