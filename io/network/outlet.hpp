#pragma once

#include <cstddef>

#include "io/network/properties.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// Whether the row's own cells give an outlet. Zeros do not: many tables put them in the rows of inner segments.
bool has_own_outlet(const SegmentProperties& properties, std::size_t row);

/// The outlet of a row with a free end: from its own cells, or else its bed if `beds_apply`, or else the section's
/// keys. NoOutlet if there is none.
population::OutletLaw read_outlet(const SegmentProperties& properties, std::size_t row, bool beds_apply);

/// Whether the row gives a resistance of 0 and an outflow pressure, which makes it a prescribed-pressure outlet.
bool has_prescribed_pressure(const SegmentProperties& properties, std::size_t row);

}  // namespace pulsemill::io
