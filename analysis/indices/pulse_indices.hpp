#pragma once

#include "analysis/beat/pulse.hpp"
#include "analysis/indices/columns.hpp"
#include "base/text/number.hpp"

namespace pulsemill::analysis {

/// Of a body, for the stiffness index, m. One beyond them is taken to be in another unit.
inline constexpr Range body_heights = Range::between(0.1, 3);

/// The time and value of each fiducial point of a pulse of pressure in mmHg.
void add_pressure_points(Columns& columns, const Pulse& pressure);

/// The same for the pulse of a squared PPG. Levels are those of the PPG itself, and slopes those of its square.
void add_ppg_points(Columns& columns, const Pulse& squared);

/// The augmentation of a pulse of pressure in mmHg.
void add_augmentation(Columns& columns, const Pulse& pressure);

/// The indices of a pulse's shape. `height` is the body's, m.
void add_shape_indices(Columns& columns, const Pulse& pulse, double height, bool is_pressure);

}  // namespace pulsemill::analysis
