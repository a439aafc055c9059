#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "solver/discretisation/basis.hpp"
#include "solver/discretisation/elimination.hpp"
#include "solver/discretisation/stenosis_loss.hpp"
#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"

namespace pulsemill::solver {

/// The tube law at a Gauss point: P = P_d + β (s − s_d) + 2γ s_t, with s = √A; or with an exponent, see Stiffening.
struct Point {
  double s_d = 0;       ///< m
  double beta = 0;      ///< Pa/m
  double gamma = 0;     ///< Pa·s/m
  double p_d = 0;       ///< Pa
  double weight = 0;    ///< the length that it stands for in an integral, m
  double friction = 0;  ///< K = 2(ζ + 2)πμ, Pa·s
  double coupling = 0;  ///< g of the Nektar1D-compatible wall coupling, 1/m
  double exponent = 1;  ///< b

  /// The retardation time τ = 2γ/β, s.
  [[nodiscard]] double retardation_time() const { return 2 * gamma / beta; }

  /// m = (s/s_d)^b = (c/c_d)² under this pressure. Below `least_m`, the wall counts as collapsed or, if b < 0, burst.
  [[nodiscard]] double m_at(double pressure) const { return 1 + exponent * (pressure - p_d) / (beta * s_d); }
  static constexpr double least_m = 0.05;

  /// The s at which the wall rests under this pressure, and the reverse.
  [[nodiscard]] double s_at(double pressure) const {
    if (exponent == 1) return s_d + (pressure - p_d) / beta;
    return s_d * std::pow(std::max(m_at(pressure), least_m), 1 / exponent);
  }
  [[nodiscard]] double pressure_at(double s) const {
    return p_d + (exponent == 1 ? beta * (s - s_d) : beta * s_d / exponent * (std::pow(s / s_d, exponent) - 1));
  }

  /// The same law with this reference pressure, so that β and γ are its slopes there.
  void refer_to(double pressure) {
    const double s = s_at(pressure), m = std::max(m_at(pressure), least_m), steeper = m * s_d / s;
    p_d += beta * s_d / exponent * (m - 1);
    s_d = s;
    beta *= steeper;
    gamma *= steeper;
  }
};

/// s_d, β and γ of a cross-section.
inline Point wall_law(const Wall& wall) {
  const double area = lumen_area(wall);
  return {.s_d = wall.radius / std::numbers::inv_sqrtpi,
          .beta = 4 / (3 * std::numbers::inv_sqrtpi) * wall.stiffness / area,
          .gamma = wall.viscosity / area};
}

/// A piece of a segment. The total pressure at each of its ends is a trace, shared with its neighbours.
struct Element {
  int first_point = 0;
  int points = 0;
  std::array<int, 2> traces{};
  double tau = 0;  ///< A/(ρc), the admittance of the upwind flux
  int segment = 0;
  double start = 0, end = 0;        ///< fractions of the segment's length
  std::array<double, 2> lags{};     ///< of the wall coupling at each end, s
  bool is_coupled = false;          ///< whether its points have a `coupling`
  std::array<bool, 2> is_static{};  ///< whether an end's trace is a static pressure, to which the end adds its own E

  /// Whether an end sees more than its trace.
  [[nodiscard]] bool sees_more(int side) const { return lags[side] != 0 || is_static[side]; }
};

/// The elements (cells) of the original Nektar1D mesh along one segment, from which its reported pressure follows.
struct Staircase {
  int cells = 0;           ///< 0 with the standard wall coupling
  double cell = 0;         ///< the fraction of the segment that each but the last takes
  double cell_length = 0;  ///< m
  double taper = 0;        ///< ε = taper × the fraction of the length
  std::array<double, 2> end_steps{};
};

/// Stretches of vessel are at least this share of their segment, even beside a stenosis at its very end.
inline constexpr double sliver = 1e-3;

/// A stenosis. It joins two traces, and has an element on either side.
struct Throat {
  std::array<int, 2> traces{};
  StenosisLoss loss;
  double area = 0;  ///< m²
  int next_element = 0;
};

/// An outlet. Its R1 is finite and above 0.
struct Terminal {
  Outlet outlet;
  int trace = 0;
  int element = 0;
  int side = 0;           ///< 0 if at the element's start, 1 if at its end
  int first_unknown = 0;  ///< among those of all outlets, in time stepping
};

/// A prescribed flow enters a trace. A prescribed pressure is the back pressure of a terminal with the least R1.
struct MeshPort {
  int trace = 0;
  int terminal = -1;  ///< −1 for a flow
};

/// A terminal with a myocardium.
struct Coronary {
  int terminal = 0;
  Myocardium myocardium;
};

/// Under gravity, every pressure here and in the solvers is P − ρg·d. The equations are then those of a level network,
/// whose reference pressure varies along each segment.
struct Mesh {
  double density = 0;               ///< ρ
  double momentum_coefficient = 1;  ///< α, which makes the dynamic pressure E = α·ρU²/2

  std::vector<Point> points;
  std::vector<double> heads;  ///< ρg·d at each point, Pa; empty if the network is level
  std::vector<Element> elements;
  std::vector<int> first_element;     ///< of each segment, and one past the last
  std::vector<Staircase> staircases;  ///< of each segment
  bool has_published_wall = false;
  bool has_power_law = false;        ///< whether any exponent is not 1
  std::vector<int> static_elements;  ///< those with an end that `is_static`
  std::vector<Throat> throats;
  std::vector<Terminal> terminals;  ///< the network's outlets, then its prescribed pressures
  std::vector<Coronary> coronaries;
  std::vector<MeshPort> ports;
  int outlet_unknowns = 0;
  int traces = 0;
  int inlet_trace = 0;
  int inlet_degree = 0;     ///< how many segments share the inflow; 0 if the pressure is prescribed there
  Elimination elimination;  ///< its links are the elements, then the throats
  std::vector<Elimination> earlier_eliminations;  ///< the latest first

  [[nodiscard]] double head(std::size_t point) const { return heads.empty() ? 0 : heads[point]; }
};

/// Gives a terminal other resistances.
void set_resistances(Mesh& mesh, std::size_t terminal, const Resistances& resistances);

/// Meshes the network into `mesh`, whose memory is reused. Throws SubjectFailure if the network is not valid.
void build_mesh(const Network& network, const Settings& settings, Mesh& mesh);

/// Throws SubjectFailure unless the inflow has the wave of each port, and what drives each coronary outlet.
void require_waves(const Mesh& mesh, const Inflow& inflow);

/// The value at one end of an element of the polynomial through `at_point(i)`.
template <class T>
T extrapolate(const Element& element, int side, const auto& at_point) {
  const Basis& basis = basis_of(element.points);
  const Basis::Row& weights = side == 0 ? basis.left : basis.right;
  T value{};
  for (int i = 0; i < element.points; ++i) value += weights[i] * at_point(element.first_point + i);
  return value;
}

/// The whole network as a Windkessel, with these pressures at its points; and as its inlet's ρc/A. In SI.
struct LumpedLoad {
  double resistance = 0, compliance = 0, impedance = 0;
};
LumpedLoad lumped_load(const Mesh& mesh, const std::vector<double>& pressures);

/// A/(ρc) of the elements at the inlet, in parallel, m³/(Pa·s).
double inlet_admittance(const Mesh& mesh);

}  // namespace pulsemill::solver
