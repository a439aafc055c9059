#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "population/body/body.hpp"

namespace pulsemill::population {

/// What one artery holds of a lesion. The lesion's ends are fractions of that artery's length, and lie beyond 0 or 1
/// where it goes on in another.
struct LesionPart {
  Passage passage;
  double start = 0, end = 0;
};

/// Of a fraction of a length, so that lesions may touch each other and the ends.
inline constexpr double lesion_rounding = 1e-9;

/// The way through these arteries in turn. Nothing unless each starts where the last ends, whichever way it points.
std::optional<std::vector<Passage>> course_through(const std::vector<std::size_t>& arteries, const Anatomy& anatomy);

/// m
double length_of(const std::vector<Passage>& course, const Body& body);

/// The parts of a lesion between two fractions of a course, in order. Beyond 0 and 1 it goes on wherever just two
/// arteries meet. Empty if it would run into a branching or off a free end.
std::vector<LesionPart> lesion_parts(const std::vector<Passage>& course, double start, double end,
                                     const Anatomy& anatomy, const Body& body);

}  // namespace pulsemill::population
