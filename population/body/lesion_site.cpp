#include "population/body/lesion_site.hpp"

#include <algorithm>
#include <deque>

namespace pulsemill::population {
namespace {

/// The one artery beyond this one, if the vessel goes on unbranched.
std::optional<Passage> passage_after(Passage last, const Anatomy& anatomy) {
  const int node = last.exit(anatomy);
  const std::vector<std::size_t> meeting = arteries_at_nodes(anatomy).at(node);
  if (meeting.size() != 2 || node == anatomy.inlet_node) return std::nullopt;
  return Passage::from(node, meeting[meeting[0] == last.artery ? 1 : 0], anatomy);
}

}  // namespace

std::optional<std::vector<Passage>> course_through(const std::vector<std::size_t>& arteries, const Anatomy& anatomy) {
  for (const bool is_reversed : {false, true}) {
    std::vector<Passage> course{{arteries.front(), is_reversed}};
    for (std::size_t i = 1; i < arteries.size(); ++i) {
      const int node = course.back().exit(anatomy);
      const Passage next = Passage::from(node, arteries[i], anatomy);
      if (next.back().exit(anatomy) != node || std::ranges::count(arteries, next.artery) > 1) break;
      course.push_back(next);
    }
    if (course.size() == arteries.size()) return course;
  }
  return std::nullopt;
}

double length_of(const std::vector<Passage>& course, const Body& body) {
  double length = 0;
  for (const Passage& passage : course) length += body.branches[passage.artery].vessel.length;
  return length;
}

std::vector<LesionPart> lesion_parts(const std::vector<Passage>& course, double start, double end,
                                     const Anatomy& anatomy, const Body& body) {
  const double whole = length_of(course, body);
  const auto share = [&](Passage passage) { return body.branches[passage.artery].vessel.length / whole; };
  std::deque<Passage> longer(course.begin(), course.end());
  double first = 0, last = 1;
  while (start < first - lesion_rounding) {
    const std::optional<Passage> before = passage_after(longer.front().back(), anatomy);
    if (!before) return {};
    first -= share(longer.emplace_front(before->back()));
  }
  while (end > last + lesion_rounding) {
    const std::optional<Passage> after = passage_after(longer.back(), anatomy);
    if (!after) return {};
    last += share(longer.emplace_back(*after));
  }

  std::vector<LesionPart> parts;
  for (const Passage& passage : longer) {
    const double from = (start - first) / share(passage), to = (end - first) / share(passage);
    first += share(passage);
    if (longer.size() > 1 && (to < lesion_rounding || from > 1 - lesion_rounding)) continue;
    parts.push_back(passage.is_reversed ? LesionPart{passage, 1 - to, 1 - from} : LesionPart{passage, from, to});
  }
  return parts;
}

}  // namespace pulsemill::population
