#pragma once

#include "solver/discretisation/mesh.hpp"

namespace pulsemill::solver {

/// Below this share of its reference radius a vessel counts as collapsed: the tube law means nothing there.
inline constexpr double collapsed = 0.1;

/// s under this elastic pressure, or 0 where a strain-stiffening wall has collapsed, or Olufsen's has burst.
inline double open_s_at(const Point& point, double pressure) {
  return point.exponent == 1 || point.m_at(pressure) > Point::least_m ? point.s_at(pressure) : 0;
}

/// Throws SubjectFailure, naming the segment and the remedy, if the vessel has collapsed or burst at a point (s is √A),
/// or its flow is as fast as its waves.
void require_valid_state(const Network& network, const Mesh& mesh, int point, double s, double mach_squared);

}  // namespace pulsemill::solver
