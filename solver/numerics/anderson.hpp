#pragma once

#include <array>
#include <cstddef>
#include <numeric>

namespace pulsemill::solver {

/// The weights of Anderson mixing, from the inner products of the first `count` residuals.
/// The w that sums to 1 and makes wᵀ·products·w least is products⁻¹·1, scaled.
template <std::size_t depth>
std::array<double, depth> anderson_weights(std::array<std::array<double, depth>, depth> matrix, int count) {
  std::array<double, depth> w{};
  for (int i = 0; i < count; ++i) {
    matrix[i][i] *= 1 + 1e-5;  // the products have six digits
    w[i] = 1;
  }
  for (int pivot = 0; pivot < count; ++pivot) {
    for (int i = 0; i < count; ++i) {
      const double factor = i == pivot ? 0 : matrix[i][pivot] / matrix[pivot][pivot];
      for (int j = 0; j < count; ++j) matrix[i][j] -= factor * matrix[pivot][j];
      w[i] -= factor * w[pivot];
    }
  }
  for (int i = 0; i < count; ++i) w[i] /= matrix[i][i];
  const double sum = std::accumulate(w.begin(), w.end(), 0.0);
  for (double& weight : w) weight /= sum;
  return w;
}

}  // namespace pulsemill::solver
