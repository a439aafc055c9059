#pragma once

#include <span>
#include <vector>

namespace pulsemill::measurements {

struct BeatRise {
  double time = 0;                ///< of its middle, in samples at the coarse rate
  double rise = 0;                ///< in a tenth of a second, beyond that of the baseline
  bool has_second_pulse = false;  ///< a rise follows that is too weak for a beat, and is no diastolic wave
};

/// The systolic upstrokes of a signal at the coarse rate, in order. `noise` is its standard deviation.
///
/// The multi-scale peak detector estimates the local pulse amplitude, and each candidate is compared with that. This
/// admits the weak and early beats that it misses, and rejects diastolic waves, which follow a stronger upstroke too
/// soon.
std::vector<BeatRise> find_upstrokes(std::span<const double> x, double noise);

}  // namespace pulsemill::measurements
