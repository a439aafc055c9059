#pragma once

#include <cstddef>
#include <vector>

#include "io/centrelines/tree.hpp"

namespace pulsemill::io::centrelines {

/// Makes the radii those of each branch's own lumen. Inside a bifurcation neither a section nor a sphere is, and at a
/// free end a sphere is cut short by the cap, so the branch's radius is carried in there. Noise is then smoothed away.
void clean_radii(Tree& tree, const Lines& lines);

/// The sections at which a branch is cut, its first and last among them: as few as let linear tapers follow its radius
/// to 5 %, and straight lines stay within its lumen.
std::vector<std::size_t> cuts_of(const Branch& branch);

}  // namespace pulsemill::io::centrelines
