#pragma once

#include <array>
#include <map>
#include <vector>

#include "population/anatomy/anatomy.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::population {

/// The groups of arteries that move with the right and the left arm.
inline constexpr std::array arm_groups{"right_arm", "left_arm"};

/// How one subject differs in space from the anatomy.
struct Posture {
  double tilt = 0;                         ///< of the body from lying, rad; π/2 is upright
  std::array<double, 2> arm_elevations{};  ///< right and left, sideways from along the body, rad
  std::vector<double> length_factors{};    ///< that modifiers put on each artery; empty if all are 1
};

/// Where the anatomy puts each node: at the end of an artery that leads to it, if any does. It must have positions.
std::map<int, Position> node_positions(const Anatomy& anatomy);

/// Where each of this subject's arteries starts and ends, before the tilt. A loop whose arteries are scaled unevenly
/// closes in its longest one.
std::vector<std::array<Position, 2>> posed_ends(const Anatomy& anatomy, const Posture& posture);

/// Gives the segments their depths, and the outlets the pressure of veins that hang in the same field.
void apply_gravity(const Anatomy& anatomy, const Posture& posture, solver::Network& network);

}  // namespace pulsemill::population
