#include "io/centrelines/lumen.hpp"

#include <algorithm>
#include <numeric>

namespace pulsemill::io::centrelines {
namespace {

constexpr double radius_tolerance = 0.05;

/// Whether a section's lumen overlaps that of a branch that leaves the same point.
bool overlaps(const Section& section, const Branch& sibling) {
  const Section& nearest = *std::ranges::min_element(
      sibling.line, {}, [&](const Section& other) { return distance(other.position, section.position); });
  return distance(nearest.position, section.position) < nearest.radius + section.radius;
}

/// Where a file marks none, a bifurcation lasts until its branches' lumens have parted.
void mark_bifurcations(Tree& tree) {
  for (Branch& branch : tree.branches) {
    for (const Branch& sibling : tree.branches) {
      if (&sibling == &branch || sibling.parent != branch.parent) continue;
      for (Section& section : branch.line) {
        if (!overlaps(section, sibling)) break;
        section.in_bifurcation = true;
      }
    }
  }
}

/// A narrowing that lies inside the bifurcation stays.
void carry_into_bifurcations(Branch& branch, const Tree& tree) {
  Line& line = branch.line;
  const auto carry = [](auto first, auto last) {
    const auto edge = std::ranges::find(first, last, false, &Section::in_bifurcation);
    for (auto section = first; section != edge; ++section) section->radius = std::min(section->radius, edge->radius);
  };
  if (branch.parent) line.front().in_bifurcation = true;  // it is the parent's
  if (std::ranges::all_of(line, &Section::in_bifurcation)) {
    const double least = std::ranges::min(line, {}, &Section::radius).radius;
    const double feeding = branch.parent ? tree.branches[*branch.parent].line.back().radius : least;
    for (Section& section : line) section.radius = branch.end != 0 ? least : std::min(section.radius, feeding);
    return;
  }
  carry(line.begin(), line.end());
  carry(line.rbegin(), line.rend());
}

/// For the sections from a free end inwards.
void carry_to_cap(auto first, auto last) {
  const Position cap = first->position;
  const auto clear = std::find_if(
      first, last, [&](const Section& section) { return distance(section.position, cap) >= section.radius; });
  if (clear == last) return;
  for (auto section = first; section != clear; ++section) section->radius = std::max(section->radius, clear->radius);
}

/// Each radius becomes a statistic of those within this share of it, along the line.
void filter(Branch& branch, double share, const auto& statistic) {
  const Line before = branch.line;
  const std::vector<double>& at = branch.distances;
  std::vector<double> window;
  for (std::size_t n = 0; n < before.size(); ++n) {
    window.clear();
    const double reach = share * before[n].radius;
    for (std::size_t k = std::ranges::lower_bound(at, at[n] - reach) - at.begin();
         k < at.size() && at[k] <= at[n] + reach; ++k) {
      window.push_back(before[k].radius);
    }
    branch.line[n].radius = statistic(window);
  }
}

/// How far a straight taper misses a section, over what is allowed.
double miss(const Branch& branch, std::size_t first, std::size_t last, std::size_t n) {
  const Section &from = branch.line[first], &to = branch.line[last], &section = branch.line[n];
  const double share =
      (branch.distances[n] - branch.distances[first]) / (branch.distances[last] - branch.distances[first]);
  return std::max(std::abs(std::lerp(from.radius, to.radius, share) - section.radius) / radius_tolerance,
                  distance(between(from.position, to.position, share), section.position)) /
         section.radius;
}

/// The section that it misses most, if any by too much.
std::optional<std::size_t> worst_missed(const Branch& branch, std::size_t first, std::size_t last) {
  std::optional<std::size_t> worst;
  double most = 1;
  for (std::size_t n = first + 1; n < last; ++n) {
    if (const double missed = miss(branch, first, last, n); missed > most) {
      most = missed;
      worst = n;
    }
  }
  return worst;
}

}  // namespace

void clean_radii(Tree& tree, const Lines& lines) {
  if (!lines.marks_bifurcations) mark_bifurcations(tree);
  for (Branch& branch : tree.branches) {
    if (lines.has_spheres && !branch.parent) carry_to_cap(branch.line.begin(), branch.line.end());
    if (lines.has_spheres && branch.end != 0) carry_to_cap(branch.line.rbegin(), branch.line.rend());
    carry_into_bifurcations(branch, tree);
    filter(branch, 0.5, [](std::vector<double>& radii) {
      std::ranges::nth_element(radii, radii.begin() + std::ssize(radii) / 2);
      return radii[radii.size() / 2];
    });
    filter(branch, 0.5,
           [](std::vector<double>& radii) { return std::reduce(radii.begin(), radii.end()) / radii.size(); });
  }
}

// By Douglas and Peucker's rule, which puts a cut at each throat.
std::vector<std::size_t> cuts_of(const Branch& branch) {
  std::vector<std::size_t> cuts{0}, ahead{branch.line.size() - 1};
  while (!ahead.empty()) {
    if (const auto worst = worst_missed(branch, cuts.back(), ahead.back())) {
      ahead.push_back(*worst);
    } else {
      cuts.push_back(ahead.back());
      ahead.pop_back();
    }
  }
  return cuts;
}

}  // namespace pulsemill::io::centrelines
