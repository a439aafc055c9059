#pragma once

#include <complex>
#include <span>
#include <vector>

#include "solver/numerics/fourier.hpp"

namespace pulsemill::solver {

/// Samples Fourier series at any even spacing, whether or not it divides the period, by Bluestein's chirp transform:
/// kn = (k² + n² − (n − k)²)/2 turns the sum over harmonics k into a convolution.
class SeriesSampler {
 public:
  /// For series of `blocks` blocks, at `samples` instants that lie `spacing` periods apart.
  void prepare(int blocks, int samples, double spacing, FourierPlans& plans);

  /// offset + X₀ + 2·Re Σ X_k·exp(ikωt)
  [[nodiscard]] std::vector<double> sample(std::span<const FloatBlock> harmonics, double offset) const;

 private:
  int samples_ = 0;
  Fourier* fourier_ = nullptr;
  std::vector<FloatBlock> chirp_, kernel_;
};

}  // namespace pulsemill::solver
