#pragma once

#include <cmath>
#include <string>
#include <string_view>
#include <vector>

#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io::centrelines {

using population::distance, population::Position;

/// A point of a centreline. Lengths are in the file's unit.
struct Section {
  Position position{};
  double radius = 0;
  bool in_bifurcation = false;  ///< by the file's own word
};

using Line = std::vector<Section>;

struct Lines {
  std::string file;
  std::vector<Line> lines;   ///< each is unbranched, and has no step longer than a quarter of its radius
  bool has_spheres = false;  ///< whether the radii are those of inscribed spheres, and not of the sections' areas
  bool marks_bifurcations = false;
};

/// How far `point` lies from `start` in the direction of `towards`.
inline double advance(const Position& start, const Position& towards, const Position& point) {
  double product = 0;
  for (std::size_t i = 0; i < start.size(); ++i) product += (towards[i] - start[i]) * (point[i] - start[i]);
  return product == 0 ? 0 : product / distance(start, towards);
}

inline Position between(const Position& a, const Position& b, double share) {
  return {std::lerp(a[0], b[0], share), std::lerp(a[1], b[1], share), std::lerp(a[2], b[2], share)};
}

/// "(1.5, -2, 30)"
std::string text_of(const Position& position);

/// Joins the file's cells wherever they share a point, and cuts them where they branch. So a graph of two-point lines,
/// tracts and whole paths all come to the same. Throws InputError if there are no lines, or a point has no radius.
Lines read_lines(std::string_view polydata, const std::string& file);

}  // namespace pulsemill::io::centrelines
