#pragma once

#include <cstddef>
#include <vector>

#include "population/anatomy/anatomy.hpp"

namespace pulsemill::population {

/// A stretch at which the radii lose over half of the lumen's area, and regain it. One-dimensional flow recovers its
/// pressure beyond such a throat, where real flow separates and does not. This is the stenosis that stands for it.
struct Narrowing {
  std::vector<std::size_t> arteries;  ///< that it passes, in order
  double position = 0;                ///< of its middle, as a fraction of their length
  double length = 0;                  ///< of a blunt plug with its throat and its resistance to Poiseuille flow, m
  double area_ratio = 1;              ///< of the throat over the healthy lumen
};

/// Finds them, and widens the radii there to those of the healthy vessel.
std::vector<Narrowing> bridge_narrowings(Anatomy& anatomy);

}  // namespace pulsemill::population
