#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "io/centrelines/lines.hpp"

namespace pulsemill::io::centrelines {

/// A vessel from the inlet or a branching to the next, or to an outlet.
struct Branch {
  std::optional<std::size_t> parent;
  Line line;                      ///< it starts at its parent's last position
  std::vector<double> distances;  ///< of each section from the inlet, along its own line of the file
  int end = 0;                    ///< the number of the end that it leads to, or 0 at a branching
};

struct Tree {
  std::vector<Branch> branches;  ///< each after its parent
  int inlet_end = 0;
};

/// Merges lines where they share a trunk. The free ends are numbered from 1, whichever is the inlet. `inlet` is as in
/// Options. Throws InputError if the lines do not connect, form a loop, or do not show where the inlet is.
Tree tree_of(const Lines& lines, const std::vector<double>& inlet);

}  // namespace pulsemill::io::centrelines
