#pragma once

#include <vector>

#include "solver/numerics/interpolation.hpp"

namespace pulsemill::measurements {

/// The slow wander under a pulse: a spline through one like point of each beat. It is broken where the beats are not to
/// be trusted, since a spline would carry an artefact on into its neighbours.
class Baseline {
 public:
  struct Knot {
    double sample = 0, level = 0;
    bool is_joined = false;  ///< to the knot before it
  };

  Baseline() = default;
  explicit Baseline(const std::vector<Knot>& knots);

  /// At a sample near this knot.
  [[nodiscard]] double near(std::size_t knot, double sample) const { return curves_[curve_of_[knot]](sample); }

 private:
  std::vector<solver::Curve> curves_;
  std::vector<std::size_t> curve_of_;
};

}  // namespace pulsemill::measurements
