#include "io/centrelines/tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/geometry/algorithms/comparable_distance.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/strategies.hpp>
#include <map>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::io::centrelines {
namespace {

constexpr double same_vessel = 0.3;  // of the radius, between two lines; assumed

/// The lines as points with links, which grows one line at a time.
class Skeleton {
 public:
  struct Node {
    Section section;
    std::map<std::size_t, double> links{};  // the length of each
    std::size_t parent = 0;
    double distance = 0;  // from the first node
  };

  explicit Skeleton(const Lines& read) : file_(read.file) {
    std::vector<Line> left = read.lines;
    add({left.front().front()});
    while (!left.empty()) {
      const auto gap = [&](const Line& line) { return std::min(gap_at(line.front()), gap_at(line.back())); };
      const auto next = std::ranges::min_element(left, {}, gap);
      if (gap(*next) > 1) {
        const Section& end = gap_at(next->front()) <= gap_at(next->back()) ? next->front() : next->back();
        throw InputError({file_},
                         fmt::format("the lines do not connect: the one that ends at {} is {:.3g} from the others; "
                                     "join it to them, or remove it",
                                     text_of(end.position), apart(end)));
      }
      attach(*next);
      left.erase(next);
    }
    for (const Line& line : read.lines) starts_.push_back(line.front());
    cut_spurs();
  }

  std::vector<Node> nodes;

  [[nodiscard]] std::vector<std::size_t> ends() const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      if (nodes[i].links.size() == 1) found.push_back(i);
    }
    return found;
  }

  [[nodiscard]] bool starts_line(std::size_t end) const {
    const Section& section = nodes[end].section;
    return std::ranges::any_of(
        starts_, [&](const Section& start) { return distance(start.position, section.position) < section.radius; });
  }

 private:
  using Point = boost::geometry::model::point<double, 3, boost::geometry::cs::cartesian>;

  static Point point_of(const Section& section) {
    return {section.position[0], section.position[1], section.position[2]};
  }

  void add(Node node) {
    index_.insert({point_of(node.section), nodes.size()});
    nodes.push_back(std::move(node));
  }

  [[nodiscard]] std::size_t nearest(const Section& section) const {
    return index_.qbegin(boost::geometry::index::nearest(point_of(section), 1))->second;
  }
  [[nodiscard]] double apart(const Section& section) const {
    return distance(section.position, nodes[nearest(section)].section.position);
  }

  /// Above 1 if its lumen does not touch the nearest one.
  [[nodiscard]] double gap_at(const Section& section) const {
    return apart(section) / (section.radius + nodes[nearest(section)].section.radius);
  }

  [[nodiscard]] bool is_shared(const Section& section) const {
    return apart(section) <= same_vessel * std::min(section.radius, nodes[nearest(section)].section.radius);
  }

  /// Adds what is new of a line. Each point keeps its distance along that line.
  void attach(Line line) {
    if (gap_at(line.back()) < gap_at(line.front()) && !is_shared(line.front())) std::ranges::reverse(line);
    const auto is_known = [&](const Section& section) { return is_shared(section); };
    const auto own = std::find_if(line.rbegin(), line.rend(), is_known).base();
    if (const auto stray = std::find_if(line.begin(), own, [&](const Section& section) { return gap_at(section) > 1; });
        stray != own) {
      throw InputError({file_}, "the lines form a loop through " + text_of(stray->position) +
                                    "; cut it open, and add the missing segment to the table afterwards");
    }
    if (own == line.end()) return;

    std::size_t parent = nearest(own == line.begin() ? line.front() : own[-1]);
    const Node& origin = nodes[nearest(line.front())];
    const Position &start = line.front().position, &ahead = line[std::min<std::size_t>(4, line.size() - 1)].position;
    const double along = origin.distance + (own == line.begin() ? distance(start, origin.section.position)
                                                                : -advance(start, ahead, origin.section.position));
    if (own != line.begin() &&
        !leads_to(nearest(line.front()), parent)) {  // the line runs up the tree before it leaves
      line.erase(line.begin(), own - 1);
      return attach_from(parent, nodes[parent].distance, line, 1);
    }
    attach_from(parent, along, line, own - line.begin());
  }

  [[nodiscard]] bool leads_to(std::size_t from, std::size_t to) const {
    while (nodes[to].distance > nodes[from].distance) to = nodes[to].parent;
    return to == from;
  }

  /// `along` is the distance of the line's first point.
  void attach_from(std::size_t parent, double along, const Line& line, std::size_t first_own) {
    for (std::size_t n = 0; n < line.size(); ++n) {
      if (n > 0) along += distance(line[n - 1].position, line[n].position);
      if (n < first_own || along <= nodes[parent].distance) continue;
      const double length = nodes[parent].links[nodes.size()] = along - nodes[parent].distance;
      add({line[n], {{parent, length}}, parent, along});
      parent = nodes.size() - 1;
    }
  }

  /// A side branch that ends within the lumen that it leaves is no vessel.
  void cut_spurs() {
    for (const std::size_t end : ends()) {
      std::vector<std::size_t> spur{end};
      std::size_t next = nodes[end].links.begin()->first;
      while (nodes[next].links.size() == 2) {
        const auto& links = nodes[next].links;
        const std::size_t after = links.begin()->first == spur.back() ? links.rbegin()->first : links.begin()->first;
        spur.push_back(std::exchange(next, after));
      }
      const Section& trunk = nodes[next].section;
      const auto is_inside = [&](std::size_t i) {
        return distance(nodes[i].section.position, trunk.position) < trunk.radius;
      };
      if (nodes[next].links.size() < 3 || !std::ranges::all_of(spur, is_inside) || starts_line_alone(end)) continue;
      nodes[next].links.erase(spur.back());
      for (const std::size_t i : spur) nodes[i].links.clear();
    }
  }

  /// A trunk may be shorter than it is wide.
  [[nodiscard]] bool starts_line_alone(std::size_t end) const {
    const auto starts = [&](std::size_t other) { return starts_line(other); };
    return starts_line(end) && std::ranges::count_if(ends(), starts) == 1;
  }

  std::string file_;
  std::vector<Section> starts_;
  boost::geometry::index::rtree<std::pair<Point, std::size_t>, boost::geometry::index::linear<16>> index_;
};

/// Its place among the ends.
std::size_t inlet_of(const Skeleton& skeleton, const std::vector<std::size_t>& ends, const std::vector<double>& inlet,
                     const std::string& file) {
  const auto section = [&](std::size_t end) { return skeleton.nodes[end].section; };
  std::string problem;
  if (inlet.size() == 3) {
    const auto away = [&](std::size_t end) { return distance(section(end).position, {inlet[0], inlet[1], inlet[2]}); };
    const auto found = std::ranges::min_element(ends, {}, away);
    if (away(*found) <= 3 * section(*found).radius) return found - ends.begin();
    problem = "no end lies near the point of " + option("inlet");
  } else if (!inlet.empty()) {
    if (inlet.size() == 1 && inlet[0] == std::clamp<double>(std::round(inlet[0]), 1, ends.size()))
      return std::lround(inlet[0]) - 1;
    problem = "expected the number of an end, or a point X,Y,Z, for " + option("inlet");
  } else {
    const auto starts = [&](std::size_t end) { return skeleton.starts_line(end); };
    if (std::ranges::count_if(ends, starts) == 1) return std::ranges::find_if(ends, starts) - ends.begin();
    problem = "the lines do not all start at one end; name the inlet with " + option("inlet");
  }
  problem += ". The ends are:";
  for (std::size_t n = 0; n < ends.size(); ++n) {
    problem += fmt::format("\n  {}: at {}, with a radius of {:.3g}", n + 1, text_of(section(ends[n]).position),
                           section(ends[n]).radius);
  }
  throw InputError({file}, problem);
}

}  // namespace

Tree tree_of(const Lines& lines, const std::vector<double>& inlet) {
  const Skeleton skeleton(lines);
  const std::vector<std::size_t> ends = skeleton.ends();
  if (ends.size() < 2)
    throw InputError({lines.file}, "the lines are shorter than they are wide; are the radii in the points' unit?");
  const std::size_t place = inlet_of(skeleton, ends, inlet, lines.file);
  Tree tree{.inlet_end = static_cast<int>(place) + 1};

  struct Start {
    std::optional<std::size_t> parent;
    std::size_t node, next;
  };
  std::vector<Start> starts{{std::nullopt, ends[place], skeleton.nodes[ends[place]].links.begin()->first}};
  while (!starts.empty()) {
    auto [parent, node, next] = starts.back();
    starts.pop_back();
    Branch branch{parent, {skeleton.nodes[node].section}, {parent ? tree.branches[*parent].distances.back() : 0}};
    std::map<std::size_t, double> onward;
    for (;; node = std::exchange(next, onward.begin()->first)) {
      onward = skeleton.nodes[next].links;
      branch.line.push_back(skeleton.nodes[next].section);
      branch.distances.push_back(branch.distances.back() + onward.extract(node).mapped());
      if (onward.size() != 1) break;
    }
    if (onward.empty()) branch.end = static_cast<int>(std::ranges::find(ends, next) - ends.begin()) + 1;
    for (auto link = onward.rbegin(); link != onward.rend(); ++link)
      starts.push_back({tree.branches.size(), next, link->first});
    tree.branches.push_back(std::move(branch));
  }
  return tree;
}

}  // namespace pulsemill::io::centrelines
