#pragma once

#include <Eigen/Core>
#include <cstddef>
#include <cstdint>
#include <span>

#include "simulation/sensitivity/sobol_indices.hpp"

namespace pulsemill::simulation::sensitivity {

/// The bootstrap draws groups of base points, so that its cost does not depend on their number.
class Bootstrap {
 public:
  explicit Bootstrap(std::uint64_t base_points);

  [[nodiscard]] Eigen::Index groups() const { return draws_.cols(); }
  [[nodiscard]] Eigen::Index group_of(std::uint64_t base_point) const;

  /// How often each resample (row) holds each group (column). The seed is fixed.
  [[nodiscard]] const Eigen::MatrixXd& draws() const { return draws_; }

 private:
  bool is_grouped_;
  Eigen::MatrixXd draws_;
};

/// With f centred on its mean, and V the variance of f(A) and f(B) together:
///   first order  S_i = E[f(B) (f(AB_i) - f(A))] / V     Saltelli et al. (2010), table 2 (b)
///   total        T_i = E[(f(A) - f(AB_i))²] / 2V        Jansen (1999)
class SobolEstimator {
 public:
  /// The bootstrap must outlive it.
  SobolEstimator(std::size_t inputs, const Bootstrap& bootstrap);

  /// The output at A, each AB_i and B.
  void add(std::uint64_t base_point, std::span<const double> outputs);

  [[nodiscard]] SobolIndices result() const;

 private:
  const Bootstrap* bootstrap_;
  Eigen::Index inputs_;
  Eigen::MatrixXd sums_;  // a column for each group
  double origin_ = 0;     // the first output, which is taken from all so that the sums do not cancel
  bool is_empty_ = true;
};

}  // namespace pulsemill::simulation::sensitivity
