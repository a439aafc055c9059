#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <vector>

#include "simulation/calibration/sample.hpp"

namespace pulsemill::simulation::calibration {

/// Stands for the solver: each quantity, or its logarithm if it is always positive, as a full quadratic in the age, the
/// sex and the ln x of the correlated factors.
class Emulator {
 public:
  /// By least squares, leaving out NaN. Throws InputError, naming the quantity, if too few values are left.
  Emulator(const Sample& sample, const std::vector<Measurable>& quantities, std::size_t correlated_axes);

  /// From a row of inputs for each person, a row of quantities.
  [[nodiscard]] Eigen::MatrixXd operator()(const Eigen::MatrixXd& inputs) const;

  /// Of what the quadratics leave unexplained.
  [[nodiscard]] const Eigen::MatrixXd& residual_covariance() const { return residual_covariance_; }

 private:
  [[nodiscard]] Eigen::MatrixXd terms_at(const Eigen::MatrixXd& inputs) const;

  Eigen::RowVectorXd centre_, scale_;
  Eigen::MatrixXd coefficients_, residual_covariance_;
  std::vector<bool> is_logarithmic_;
};

}  // namespace pulsemill::simulation::calibration
