#pragma once

#include <vector>

#include "solver/model/regulation.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// Autoregulation: sets the resistances of the chosen beds. It acts over many beats, so it needs the steady flow alone.
class Regulator {
 public:
  explicit Regulator(Settings settings) : settings_(std::move(settings)) {}

  /// Notes the baseline driving pressures, in `usual`; and the outlets of `changed` before autoregulation.
  void start(std::vector<Regulation> beds, const Network& usual, const Inflow& usual_inflow, const Network& changed);

  /// Changes R2 of those outlets, or R1 of one that is a plain resistance, to suit this mean inflow.
  /// Throws SubjectFailure if the iteration does not converge.
  void regulate(Network& network, double inflow, const std::vector<double>& port_means);

 private:
  [[nodiscard]] double driving_pressure(const Regulation& bed) const;

  Settings settings_;
  Mesh mesh_;
  SteadyFlow steady_;
  std::vector<Regulation> beds_;
  std::vector<Outlet> unregulated_;
  std::vector<double> usual_pressures_, factors_;
};

}  // namespace pulsemill::solver
