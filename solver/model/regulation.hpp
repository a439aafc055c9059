#pragma once

#include <cstddef>

namespace pulsemill::solver {

/// A bed that defends its mean flow. Its R1 + R2 is multiplied by f = (D/D₀)^gain, within limits, where D is its
/// driving pressure P − P_out, and D₀ the one that it is used to.
struct Regulation {
  std::size_t outlet = 0;  ///< index into Network::outlets
  double gain = 1;         ///< 1 holds the flow, and 0 does nothing
  double least_factor = 0.5;
  double most_factor = 2;
};

}  // namespace pulsemill::solver
