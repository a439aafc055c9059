#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "population/design/strata.hpp"

namespace pulsemill::simulation::calibration {

/// How firmly a design is held to its prior, each as a number of people.
struct Weights {
  double measured = 0, unmeasured = 0;  ///< a design factor
  double correlations = 0;
  double pooling = 0;  ///< ties a design factor's ages and sexes together
};

/// How far one design factor has moved from the prior, at each knot.
struct Movement {
  std::vector<double> shift;   ///< δ, the change of ln(median) in the prior's log_sd
  std::vector<double> spread;  ///< ρ, log_sd over the prior's
};

Movement movement_of(const population::CorrelatedAxes::Axis& axis, const population::CorrelatedAxes::Axis& prior);

/// The designs round a prior, by parameters z for which Σz² is the weighted Kullback–Leibler divergence from it:
///
///   Σz² = Σ (w/K)·(δ² + ρ² − 1 − 2 ln ρ) − w_c·Σ ln(1 − c²)
///
/// K is the number of knots, and c is a partial correlation, so any z gives a valid correlation matrix. If the prior
/// has one of its own, their inverse hyperbolic tangents add.
class Departure {
 public:
  Departure(population::CorrelatedAxes prior, std::vector<bool> is_measured, const Weights& weights);

  [[nodiscard]] std::size_t unknowns() const;
  [[nodiscard]] population::CorrelatedAxes design_at(std::span<const double> z) const;

  /// Residuals whose squares sum to w_p·Σ ((δ − mean δ)² + 2·(ln ρ − mean ln ρ)²).
  void add_pooling(const population::CorrelatedAxes& design, std::vector<double>& residuals) const;

 private:
  population::CorrelatedAxes prior_;
  std::vector<bool> is_measured_;
  Weights weights_;
};

}  // namespace pulsemill::simulation::calibration
