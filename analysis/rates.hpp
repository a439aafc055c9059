#pragma once

#include <algorithm>
#include <cmath>

#include "analysis/plan.hpp"

namespace pulsemill::analysis {

/// The sample rates of one subject, Hz. Its indices depend on `analysed` alone, whatever is stored.
struct Rates {
  /// The rules for a pulse's points are timed for a human beat. One faster than 240 a minute, such as a mouse's, is
  /// analysed as if slowed to about 75: the rate is so many times higher, and the rules' times as much shorter.
  static int haste_of(double period) {
    return period >= 0.25 ? 1 : static_cast<int>(std::min(0.8 / period + 0.5, 1e3));
  }

  Rates() = default;
  Rates(const Plan& plan, double period)
      : haste(haste_of(period)),
        analysed(plan.analysis_rate * haste),
        stored(plan.sample_rate),
        refinement(static_cast<int>(std::ceil(stored / analysed))) {}

  int haste = 1;
  double analysed = 0;
  double stored = 0;
  int refinement = 1;

  /// The least multiple of `analysed` that is at least `stored`. The stored waves are made from waves at this rate.
  [[nodiscard]] double fine() const { return refinement * analysed; }
};

}  // namespace pulsemill::analysis
