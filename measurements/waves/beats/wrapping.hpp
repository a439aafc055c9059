#pragma once

#include <cstddef>

#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// Restores samples that overflowed the converter's range and came back at its other end. Most samples keep their
/// values. Returns the number of jumps that were undone. No sample may be missing.
std::size_t unwrap(MeasuredWave& wave);

}  // namespace pulsemill::measurements
