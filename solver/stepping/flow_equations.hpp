#pragma once

#include <span>
#include <vector>

#include "solver/discretisation/linear_network.hpp"
#include "solver/discretisation/probe.hpp"

namespace pulsemill::solver {

/// Where each unknown lies in the vector that TS advances. All are pressures, so that one tolerance suits all.
struct StateLayout {
  explicit StateLayout(const Mesh& mesh);

  int elastic;         ///< P_e at each point
  int velocity;        ///< ρc_d·U at each point
  int stored;          ///< the outlets' own unknowns
  int throat;          ///< Q/τ through each stenosis
  int total;           ///< H at each point; from here on the unknowns follow the others, and do not steer the step
  int lagged_kinetic;  ///< with the Nektar1D-compatible wall coupling, (1 − θ)·E at each point
  int seen;            ///< with that coupling or static junctions, the traces that each segment's two ends see
  int trace;           ///< Ĥ
  int size;
};

/// What is prescribed at one instant.
struct BoundaryValues {
  double inflow = 0;                        ///< m³/s
  std::span<const double> ports;            ///< of each of Mesh::ports
  std::span<const double> intramyocardial;  ///< P_im of each of Mesh::coronaries, Pa
};

/// The DG equations as F(x, dx/dt) = 0, with an approximate Newton step for them.
class FlowEquations {
 public:
  /// The mesh must outlive this object.
  explicit FlowEquations(const Mesh& mesh);

  [[nodiscard]] const StateLayout& layout() const { return at_; }

  void residual(const double* x, const double* rate, const BoundaryValues& given, double* f) const;

  /// Factors ∂F/∂x + σ·∂F/∂(dx/dt) without its convective terms. That is the periodic solver's operator at a real σ.
  void linearise(const double* x, double sigma);

  /// Solves with that matrix.
  void newton_step(const double* f, double* dx);

  /// √A. Inner loops that know that all walls follow the square-root law say so, and lose the branch.
  template <bool may_have_power_law = true>
  [[nodiscard]] double s(const double* x, int point) const {
    if (may_have_power_law && mesh_.has_power_law) return mesh_.points[point].s_at(x[at_.elastic + point]);
    return mesh_.points[point].s_d + (x[at_.elastic + point] - mesh_.points[point].p_d) * per_beta_[point];
  }
  [[nodiscard]] double velocity(const double* x, int point) const {
    return x[at_.velocity + point] * per_rho_c_[point];
  }
  template <bool may_have_power_law = true>
  [[nodiscard]] double flow(const double* x, int point) const {
    return s<may_have_power_law>(x, point) * s<may_have_power_law>(x, point) * velocity(x, point);
  }
  [[nodiscard]] double kinetic(const double* x, int point) const {
    return half_density_ * velocity(x, point) * velocity(x, point);
  }
  [[nodiscard]] double throat_flow(const double* x, int i) const { return x[at_.throat + i] * throat_tau(i); }
  [[nodiscard]] double terminal_flow(const double* x, int terminal) const;

  /// A terminal's law, and where in the state its unknowns start.
  [[nodiscard]] OutletEquations outlet(int terminal) const { return OutletEquations(mesh_.terminals[terminal].outlet); }
  [[nodiscard]] int outlet_place(int terminal) const { return at_.stored + mesh_.terminals[terminal].first_unknown; }

  /// Where in the state the trace lies that one end of an element sees.
  [[nodiscard]] int seen_place(const Element& element, int side) const {
    return element.sees_more(side) ? at_.seen + 2 * element.segment + side : at_.trace + element.traces[side];
  }

  /// The blood in the vessels, m³.
  [[nodiscard]] double volume(const double* x) const;

  /// Sets the unknowns of a point from its elastic and total pressures and its flow; and that of a stenosis.
  void set_point(double* x, int point, double elastic, double total, double flow) const;
  void set_throat(double* x, int i, double flow) const { x[at_.throat + i] = flow / throat_tau(i); }

  /// Throws SubjectFailure if a vessel has collapsed or its flow is as fast as its waves.
  void require_valid(const Network& network, const double* x, double margin = 1) const;

 private:
  /// ds/dP_e at a point whose s is `root`.
  [[nodiscard]] double softness(const double* x, int point, double root) const {
    if (!mesh_.has_power_law) return per_beta_[point];
    const Point& wall = mesh_.points[point];
    return per_beta_[point] * root / (wall.s_d * std::max(wall.m_at(x[at_.elastic + point]), Point::least_m));
  }
  [[nodiscard]] double throat_tau(int i) const { return mesh_.elements[mesh_.throats[i].next_element].tau; }
  template <int n, bool has_power_law>
  void element_residual(const Element& element, const double* x, const double* rate, double* f) const;
  void published_wall_residual(const double* x, const double* rate, double* f) const;
  void momentum_flux_residual(const double* x, const double* rate, double* f) const;
  void seen_step(const double* f, double* dx) const;

  const Mesh& mesh_;
  StateLayout at_;
  double half_density_ = mesh_.momentum_coefficient * mesh_.density / 2;  // αρ/2
  std::vector<double> per_beta_, per_rho_c_;
  double sigma_ = 0;
  std::vector<double> g_, y_, per_area_;  // at each point, as last linearised
  std::vector<PointPair<double>> apart_;
  LinearNetwork<double> system_;
};

}  // namespace pulsemill::solver
