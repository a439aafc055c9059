#pragma once

#include <functional>
#include <vector>

#include "simulation/fit/problem.hpp"
#include "simulation/fit/residuals.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::simulation::fit {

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

/// The failure of a model that a search has come to, told as that.
solver::SubjectFailure led_astray(const solver::SubjectFailure& failure);

}  // namespace pulsemill::simulation::fit
