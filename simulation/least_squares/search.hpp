#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "solver/model/failure.hpp"

/// Nonlinear least squares over parameters z whose priors are standard normal. The fit and the calibration both use it.
namespace pulsemill::simulation {

/// The defaults suit a network's outlets.
struct SearchSettings {
  double difference_step = 0.05;  ///< in z
  double longest_step = 1;        ///< in any one z
  int most_jacobians = 20;
  bool discounts_waves = false;  ///< whether a wave that cannot be fitted loses weight
};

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

/// What one solve gives.
struct Trial {
  Residuals residuals;
  std::vector<double> predictions;
};

/// Solves the model at z. Throws solver::SubjectFailure if there is none.
using Objective = std::function<Trial(const std::vector<double>& z)>;

struct Minimum {
  std::vector<double> z;
  double cost = 0, p_value = 0;
  bool has_converged = false;
  std::vector<double> z_sd;           ///< from the covariance H⁻¹, where H = JᵀJ + I
  std::vector<double> prediction_sd;  ///< √(G·H⁻¹·Gᵀ), where G is the prediction's gradient
};

/// Levenberg–Marquardt on `coarse`, with derivatives by differences; then one step on `fine`, which takes out the bias
/// of a cheap solver. Throws solver::SubjectFailure if the start has no model, or the search comes to a place with
/// none.
Minimum minimise(const Objective& coarse, const Objective& fine, std::vector<double> start,
                 const SearchSettings& settings);

/// The failure of a model that a search has come to, told as that, and without the advice that is for a user's own
/// model.
solver::SubjectFailure led_astray(const solver::SubjectFailure& failure);

}  // namespace pulsemill::simulation
