#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pulsemill::simulation::fit {

/// How far one model is from the measurements, each in its own SD.
struct Residuals {
  std::vector<double> scalars;
  std::vector<std::vector<double>> waves;

  /// ½·[Σz² + Σ scalars² + Σ over waves (χ²/u + n·ln u)], where u = max(1, χ²/n) if waves are discounted, or else 1.
  [[nodiscard]] double cost(std::span<const double> z, bool discounts_waves) const;

  /// All of them in one list, with each wave's divided by the √u that it has in `weighed_as`.
  [[nodiscard]] std::vector<double> weighted(const Residuals& weighed_as, bool discounts_waves) const;

  /// The chance of a greater Σz² + Σr², if the priors and the errors are as stated.
  [[nodiscard]] double p_value(std::span<const double> z) const;

  [[nodiscard]] bool are_finite() const;
};

}  // namespace pulsemill::simulation::fit
