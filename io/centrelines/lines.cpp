#include "io/centrelines/lines.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>
#include <numbers>
#include <set>
#include <span>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::io::centrelines {
namespace {

using nlohmann::json;

/// NaN where the file has no such array, or no finite number in it.
double value_in(const json& arrays, const char* name, std::size_t index) {
  return arrays.contains(name) && arrays[name][index].is_number() ? arrays[name][index].get<double>() : NAN;
}

/// The file's points and the steps between them. Cells that end at one position share a point there.
class Graph {
 public:
  Graph(const json& data, const std::string& file) : data_(data), file_(file) {
    for (std::size_t cell = 0; cell < data["lines"].size(); ++cell) {
      const bool is_blanked = value_in(data["line_arrays"], "Blanking", cell) == 1;
      std::optional<std::size_t> last;
      const json& ids = data["lines"][cell];
      for (const json& id : ids) {
        const std::size_t node = node_of(id.get<std::size_t>(), id == ids.front() || id == ids.back(), is_blanked);
        if (last && last != node && !neighbours_[node].contains(*last)) {
          steps_.emplace_back(*last, node);
          neighbours_[*last].insert(node);
          neighbours_[node].insert(*last);
        }
        last = node;
      }
    }
  }

  /// Each runs from an end or a branching to the next, in the direction of its first step in the file.
  std::vector<Line> unbranched_lines() {
    std::vector<Line> lines;
    std::vector<bool> is_passed(sections_.size());
    const auto extend = [&](std::vector<std::size_t>& nodes) {
      while (runs_through(nodes.back()) && !is_passed[nodes.back()]) {
        is_passed[nodes.back()] = true;
        const std::set<std::size_t>& both = neighbours_[nodes.back()];
        nodes.push_back(*both.begin() == nodes[nodes.size() - 2] ? *both.rbegin() : *both.begin());
      }
    };
    for (const auto& [from, to] : steps_) {
      if (is_passed[from] || is_passed[to]) continue;
      std::vector<std::size_t> nodes{to, from};
      extend(nodes);
      std::ranges::reverse(nodes);
      extend(nodes);
      if (Line line = finely(nodes); line.size() > 1) lines.push_back(std::move(line));
    }
    return lines;
  }

 private:
  /// Two paths that leave one point side by side are two lines.
  [[nodiscard]] bool runs_through(std::size_t node) const {
    const std::set<std::size_t>& both = neighbours_[node];
    if (both.size() != 2) return false;
    const Position& here = sections_[node].position;
    const Position &one = sections_[*both.begin()].position, &other = sections_[*both.rbegin()].position;
    return advance(here, one, other) <= distance(here, other) / 2;
  }

  std::size_t node_of(std::size_t id, bool ends_cell, bool is_blanked) {
    const json& points = data_["points"];
    if (id >= points.size() || !std::ranges::all_of(points[id], &json::is_number)) {
      throw InputError({file_}, "a line passes point " + std::to_string(id) + ", which has no position");
    }
    const auto position = points[id].get<Position>();
    const std::size_t fresh = sections_.size();
    std::size_t& node = nodes_.emplace(id, fresh).first->second;
    if (ends_cell && node == fresh) node = cell_ends_.emplace(position, fresh).first->second;
    if (node != fresh) return node;
    const json& arrays = data_["point_arrays"];
    Section section{position, std::sqrt(value_in(arrays, "CenterlineSectionArea", id) / std::numbers::pi),
                    is_blanked || value_in(arrays, "BifurcationId", id) >= 0};
    for (const char* name : {"MaximumInscribedSphereRadius", "Radius"}) {
      if (!(section.radius > 0)) section.radius = value_in(arrays, name, id);
    }
    if (!(section.radius > 0)) {
      std::vector<std::string> names;
      for (const auto& array : arrays.items()) names.push_back(quote(array.key()));
      throw InputError({file_},
                       fmt::format("point {}, at {}, has no radius above 0; expected the point array "
                                   "CenterlineSectionArea, MaximumInscribedSphereRadius or Radius, and the file has {}",
                                   id, text_of(section.position), names.empty() ? "none" : some_of(names, 8)));
    }
    sections_.push_back(section);
    neighbours_.emplace_back();
    return node;
  }

  [[nodiscard]] Line finely(const std::vector<std::size_t>& nodes) const {
    constexpr double most_pieces = 4000;
    Line line{sections_[nodes.front()]};
    for (const std::size_t node : std::span(nodes).subspan(1)) {
      const Section from = line.back(), &to = sections_[node];
      const double pieces = std::ceil(4 * distance(from.position, to.position) / std::min(from.radius, to.radius));
      if (pieces == 0) continue;
      if (pieces > most_pieces) {
        throw InputError({file_}, "the step to " + text_of(to.position) +
                                      " is over 1,000 radii long; are the radii in the points' unit?");
      }
      for (int n = 1; n < pieces; ++n) {
        line.push_back({between(from.position, to.position, n / pieces), std::lerp(from.radius, to.radius, n / pieces),
                        from.in_bifurcation || to.in_bifurcation});
      }
      line.push_back(to);
    }
    return line;
  }

  const json& data_;
  const std::string& file_;
  std::map<std::size_t, std::size_t> nodes_;  // by the point's number
  std::map<Position, std::size_t> cell_ends_;
  std::vector<Section> sections_;
  std::vector<std::set<std::size_t>> neighbours_;
  std::vector<std::pair<std::size_t, std::size_t>> steps_;
};

}  // namespace

std::string text_of(const Position& position) {
  return fmt::format("({:.5g}, {:.5g}, {:.5g})", position[0], position[1], position[2]);
}

Lines read_lines(std::string_view polydata, const std::string& file) {
  const json data = json::parse(polydata);
  if (data.contains("error")) {
    throw InputError({file}, "VTK cannot read it as polydata: " + quote(data["error"].get<std::string>()));
  }
  Lines read{.file = file,
             .lines = Graph(data, file).unbranched_lines(),
             .has_spheres = !data["point_arrays"].contains("CenterlineSectionArea")};
  if (read.lines.empty())
    throw InputError({file}, "it has no lines; expected centrelines, and not the surface that they came from");
  read.marks_bifurcations = std::ranges::any_of(
      read.lines, [](const Line& line) { return std::ranges::any_of(line, &Section::in_bifurcation); });
  return read;
}

}  // namespace pulsemill::io::centrelines
