#pragma once

#include <array>
#include <numbers>
#include <vector>

#include "solver/discretisation/elimination.hpp"
#include "solver/discretisation/stenosis_loss.hpp"
#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"

namespace pulsemill::solver {

/// The wall law at a Gauss point: P = P_d + β (s − s_d) + 2γ s_t, with s = √A.
struct Point {
  double s_d = 0;       ///< m
  double beta = 0;      ///< Pa/m
  double gamma = 0;     ///< Pa·s/m
  double p_d = 0;       ///< Pa
  double weight = 0;    ///< the length that it stands for in an integral, m
  double friction = 0;  ///< K = 2(ζ + 2)πμ, Pa·s
  double coupling = 0;  ///< g of the published wall, 1/m

  /// The s at which the wall rests under this pressure.
  [[nodiscard]] double s_at(double pressure) const { return s_d + (pressure - p_d) / beta; }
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
  double start = 0, end = 0;     ///< fractions of the segment's length
  std::array<double, 2> lags{};  ///< of the published wall at each end, s
  bool is_coupled = false;       ///< whether its points have a `coupling`
};

/// The cells of the published wall along one segment, from which its reported pressure follows.
struct Staircase {
  int cells = 0;           ///< 0 without the published wall
  double cell = 0;         ///< the fraction of the segment that each but the last takes
  double cell_length = 0;  ///< m
  double taper = 0;        ///< ε = taper × the fraction of the length
  std::array<double, 2> end_steps{};
};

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
  int side = 0;  ///< 0 if at the element's start, 1 if at its end
};

struct Mesh {
  double density = 0;  ///< ρ

  std::vector<Point> points;
  std::vector<Element> elements;
  std::vector<int> first_element;     ///< of each segment, and one past the last
  std::vector<Staircase> staircases;  ///< of each segment
  bool has_published_wall = false;
  std::vector<Throat> throats;
  std::vector<Terminal> terminals;
  int traces = 0;
  int inlet_trace = 0;
  int inlet_degree = 0;     ///< how many segments share the inflow
  Elimination elimination;  ///< its links are the elements, then the throats
};

/// Meshes the network into `mesh`, whose memory is reused. Throws SubjectFailure if the network is not valid.
void build_mesh(const Network& network, const Settings& settings, Mesh& mesh);

}  // namespace pulsemill::solver
