#pragma once

#include <array>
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

  /// The s at which the wall rests under this pressure.
  [[nodiscard]] double s_at(double pressure) const { return s_d + (pressure - p_d) / beta; }
};

/// A piece of a segment. The total pressure at each of its ends is a trace, shared with its neighbours.
struct Element {
  int first_point = 0;
  int points = 0;
  std::array<int, 2> traces{};
  double tau = 0;  ///< A/(ρc), the admittance of the upwind flux
  int segment = 0;
  double start = 0, end = 0;  ///< fractions of the segment's length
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
  std::vector<int> first_element;  ///< of each segment, and one past the last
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
