#pragma once

#include <vector>

namespace pulsemill::simulation::sensitivity {

/// The share of bootstrap resamples that an interval holds.
inline constexpr double confidence = 0.95;

struct Estimate {
  double value = 0, low = 0, high = 0;
};

/// Of one output. All are NaN from fewer than two base points, and the indices are if the output does not vary.
struct SobolIndices {
  double mean = 0, sd = 0;
  std::vector<Estimate> first_order, total;  ///< for each input
};

}  // namespace pulsemill::simulation::sensitivity
