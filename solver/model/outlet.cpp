#include "solver/model/outlet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pulsemill::solver {

Outlet reflecting_outlet(int node, double impedance, double coefficient, double pressure) {
  const double resistance =
      coefficient < 1 ? impedance * (1 + coefficient) / (1 - coefficient) : std::numeric_limits<double>::infinity();
  return {.node = node, .r1 = resistance, .outflow_pressure = pressure};
}

bool has_valid_elements(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r1 >= 0 && r2 >= 0 && compliance >= 0 && std::isfinite(r2) && std::isfinite(compliance);
}

double steady_resistance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r1 + r2;
}

double total_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return compliance;
}

double weighted_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r2 > 0 ? compliance * r2 / (r1 + r2) : 0;
}

double apparent_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return compliance * std::pow(r2 / (r1 + r2), 2);
}

double decay_time(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r2 * compliance;
}

Outlet with_resistance_scaled(Outlet outlet, double factor) {
  auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  if (r2 == 0) {
    r1 *= factor;
  } else {
    r2 = std::max(0.0, factor * (r1 + r2) - r1);
  }
  return outlet;
}

// Q − Q_out, with Q_out = (P − R1·Q − P_out)/R2.
std::optional<VolumeRate> volume_rate(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  if (!(r2 > 0 && compliance > 0)) return std::nullopt;
  return VolumeRate{1 + r1 / r2, 1 / r2};
}

}  // namespace pulsemill::solver
