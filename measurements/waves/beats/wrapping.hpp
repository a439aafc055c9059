#pragma once

#include <cstddef>
#include <vector>

namespace pulsemill::measurements {

/// Restores samples that overflowed the converter's range and came back at its other end. Most samples keep their
/// values. Returns the number of jumps that were undone. No sample may be missing.
std::size_t unwrap(std::vector<double>& samples);

}  // namespace pulsemill::measurements
