/// @file
/// Autoregulation of the mean flow through a vascular bed.

#pragma once

#include <cstddef>

namespace pulsemill::solver {

/// Autoregulation of one outlet. Its R1 + R2 is multiplied by f = (D/D₀)^gain, within limits, where D is its mean
/// driving pressure P − P_out, and D₀ the baseline value of D.
struct Regulation {
  std::size_t outlet = 0;     ///< index into Network::outlets
  double gain = 1;            ///< 1 keeps the mean flow constant, and 0 does nothing
  double least_factor = 0.5;  ///< lower limit of f: the greatest dilation
  double most_factor = 2;     ///< upper limit of f: the greatest constriction
};

}  // namespace pulsemill::solver
