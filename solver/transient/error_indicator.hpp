#pragma once

#include <vector>

#include "solver/numerics/series_sampler.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/stepping/flow_equations.hpp"

/// The discretisation error indicator of a multi-beat simulation: Diagnostics::roughness, but over each span of one
/// beat's length, at worst. A mean over the whole would hide one under-resolved beat among many.
namespace pulsemill::solver {

/// The samples of a window that are kept, and the number in a beat.
struct KeptSamples {
  long first = 0, count = 0, beat = 0;
  double rate = 0;  ///< Hz
};

/// In the element that is least resolved over the whole window, whose nonlinear cutoff was `cutoff` blocks. Pa.
double window_error_indicator(const Mesh& mesh, const Spectra& spectra, int cutoff, const KeptSamples& kept,
                              FourierPlans& plans);

/// The same from the states of time stepping, which truncates no harmonics.
class SteppedErrorIndicator {
 public:
  /// The first two must outlive this object.
  SteppedErrorIndicator(const Mesh& mesh, const FlowEquations& equations, long beat_samples);

  void add_sample(const double* state);
  [[nodiscard]] double worst() const;  ///< Pa

 private:
  const Mesh& mesh_;
  const FlowEquations& equations_;
  long beat_samples_, samples_ = 0;
  std::vector<double> sums_;  // of each element's squared jumps in the present span
  double worst_sum_ = 0;
};

}  // namespace pulsemill::solver
