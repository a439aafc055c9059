#include "solver/discretisation/probe.hpp"

#include <algorithm>
#include <utility>

#include "solver/discretisation/published_wall.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::solver {
namespace {

/// (P_n + P_{n−1})/2 in Legendre polynomials: 0 at ξ = −1 and 1 at ξ = 1.
double right_radau(int n, double xi) {
  double before = 1, legendre = xi;
  for (int k = 1; k < n; ++k) before = std::exchange(legendre, ((2 * k + 1) * xi * legendre - k * before) / (k + 1));
  return (legendre + before) / 2;
}

}  // namespace

Probe::Probe(const Mesh& mesh, Location where) {
  if (where.segment + 1 >= mesh.first_element.size() || !(where.fraction >= 0 && where.fraction <= 1 + 1e-9)) {
    throw InvalidInput("a location needs a segment of the network and a fraction from 0 to 1");
  }
  constexpr double rounding = 1e-12;
  const Element* const all = mesh.elements.data();
  element_ =
      std::partition_point(all + mesh.first_element[where.segment], all + mesh.first_element[where.segment + 1] - 1,
                           [&](const Element& element) { return element.end + rounding < where.fraction; });
  for (const Throat& throat : mesh.throats) {
    if (all + throat.next_element == element_ && where.fraction < element_->start - rounding)
      throat_area_ = throat.area;
    const Element* const next = all + throat.next_element;
    if ((next == element_ || next == element_ + 1) && element_->end - element_->start < 1.01 * sliver)
      sliver_of_ = &throat - mesh.throats.data();
  }
  const double xi =
      std::clamp(2 * (where.fraction - element_->start) / (element_->end - element_->start) - 1, -1.0, 1.0);
  inside_ = basis_of(element_->points).at(xi);
  radau_ = {right_radau(element_->points, -xi), right_radau(element_->points, xi)};

  for (const auto constant : {&Point::s_d, &Point::beta, &Point::gamma, &Point::p_d}) {
    wall_.*constant = interpolate<double>([&](int i) { return mesh.points[i].*constant; });
  }
  if (mesh.has_power_law) wall_.exponent = interpolate<double>([&](int i) { return mesh.points[i].exponent; });
  if (!mesh.heads.empty()) head_ = interpolate<double>([&](int i) { return mesh.heads[i]; });
  step_ = pressure_step(mesh.staircases[where.segment], std::max(where.fraction, element_->start), wall_, mesh.density);
  if (mesh.inlet_degree == 1 && xi == -1 && element_->traces[0] == mesh.inlet_trace) inflow_sign_ = 1;
  if (mesh.inlet_degree == 1 && xi == 1 && element_->traces[1] == mesh.inlet_trace) inflow_sign_ = -1;
}

}  // namespace pulsemill::solver
