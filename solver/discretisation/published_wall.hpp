#pragma once

#include "solver/discretisation/mesh.hpp"
#include "solver/numerics/lanes.hpp"

/// The Nektar1D-compatible wall coupling, which reproduces the published Pulse Wave Database (Charlton et al. 2019).
///
/// Its solver did two things that its equations do not say. Junctions and outlets saw the elastic pressure alone. And
/// between its 2 cm elements the viscous flux took √A from the segment's inlet, so that in a taper each element
/// interface added a share of the viscous pressure. The second is inferred from the published waves.
///
/// With s = √A, the retardation time τ = 2γ/β and θ = στ/(1 + στ), θ·P is the viscous pressure. Three things change:
///
///   1. Momentum gains a term:                   Z Q + H_x + g(x)·θ·H = f₂
///   2. An element at a segment's end sees       (1 + σ·lag)·Ĥ in place of its trace Ĥ
///   3. The pressure that is reported is         (1 + step(x)·θ)·P
///
/// All are linear, and none acts on the mean. This file and its source hold g, the lags and the steps.
namespace pulsemill::solver {

/// Sets Point::coupling, Element::lags and Mesh::staircases for a segment whose elements are the last of the mesh.
/// An elastic segment, or one without `published_wall`, gets none of the terms.
void add_published_wall(const Segment& segment, Mesh& mesh);

/// Roughly |∫g dx| between two fractions of the segment, for choosing the mesh.
double coupling_between(const PublishedWall& wall, double start, double end);

/// Term 1: the factor g·θ on H at a point, for a real σ. LinearPoint has it for harmonics.
inline double momentum_coupling(const Point& point, double sigma) {
  const double viscous = 2 * point.gamma * sigma;
  return point.coupling * viscous / (viscous + point.beta);
}

/// Term 2: what one end of an element sees of a trace.
template <class T>
T seen_trace(const Element& element, int side, const T& sigma, const T& trace) {
  return element.lags[side] == 0 ? trace : trace + element.lags[side] * (sigma * trace);
}

/// Term 3: step(x) at a fraction of a segment, where the wall is `wall`.
double pressure_step(const Staircase& staircase, double fraction, const Point& wall, double density);

}  // namespace pulsemill::solver
