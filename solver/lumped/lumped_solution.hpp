#pragma once

#include "solver/lumped/windkessel.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::solver {

/// The periodic beat of a Windkessel. It has no extent, so every location has the same waves. Their area is the
/// constant one of the network's first inlet, and serves only to turn flow into velocity.
class LumpedSolution final : public PeriodicSolution {
 public:
  /// Throws SubjectFailure unless 0 ≤ Z0 < R_T and the time constant is well above the sample interval.
  LumpedSolution(const Windkessel& windkessel, const Network& network, const Inflow& inflow, double sample_rate);

  [[nodiscard]] double period() const override { return period_; }
  [[nodiscard]] double sample_rate() const override { return sample_rate_; }
  [[nodiscard]] std::size_t beat_samples() const override { return beat_samples_; }
  [[nodiscard]] Wave wave(Location /*where*/) const override { return wave_; }
  [[nodiscard]] std::vector<double> area(Location /*where*/) const override { return wave_.area; }
  [[nodiscard]] double area_at(Location where, double /*time*/) const override { return mean_area(where); }
  [[nodiscard]] double mean_area(Location /*where*/) const override { return wave_.area.front(); }
  [[nodiscard]] const Diagnostics& diagnostics() const override { return diagnostics_; }

 private:
  double period_;
  double sample_rate_;
  std::size_t beat_samples_;
  Wave wave_;
  Diagnostics diagnostics_;
};

}  // namespace pulsemill::solver
