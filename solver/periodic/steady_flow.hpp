#pragma once

#include <vector>

#include "solver/discretisation/linear_network.hpp"

namespace pulsemill::solver {

/// Without friction the mean flow would have no equation. The operators use a K of at least a sixtieth
/// of blood's, and the nonlinear terms take the excess off again.
inline double operator_friction(const Point& point) { return point.friction > 1e-3 ? point.friction : 1e-3; }

/// An approximate solution for the mean inflow, about which the periodic equations are linearised.
class SteadyFlow {
 public:
  /// Throws SubjectFailure if no blood can leave or a vessel collapses.
  void solve(const Network& network, const Mesh& mesh, double inflow, const std::vector<double>& port_means);

  /// Ĥ, Pa.
  [[nodiscard]] double trace(int i) const { return traces_[i]; }

  double datum = 0;                       ///< Ĥ at the inlet, Pa
  std::vector<double> pressure;           ///< P̄ at each point, Pa
  std::vector<double> s;                  ///< s̄ = √Ā at each point, m
  std::vector<double> throat_flow;        ///< m³/s
  std::vector<double> throat_resistance;  ///< the slope of each stenosis's loss there, Pa·s/m³

 private:
  /// Returns whether the solution has stopped moving.
  bool iterate(const Mesh& mesh, double inflow, const std::vector<double>& port_means);

  LinearNetwork<double> system_;
  std::vector<double> traces_;
};

}  // namespace pulsemill::solver
