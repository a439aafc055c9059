#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "io/export/source.hpp"

namespace pulsemill::io::exporting {

/// A segment's inlet node, outlet node, length, inlet radius, outlet radius, and its outlet's compliance and total
/// resistance, in SI units. The last two are NaN without an outlet.
using SegmentRow = std::array<double, 7>;

/// The prescribed network of a subject that has been solved.
std::vector<SegmentRow> geometry_of(const Source& source, std::uint64_t subject);

}  // namespace pulsemill::io::exporting
