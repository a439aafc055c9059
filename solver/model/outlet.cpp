#include "solver/model/outlet.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace pulsemill::solver {
namespace {

/// Σ C·(the share of the steady pressure that it holds)^power
double coronary_compliance(const Outlet& outlet, const Myocardium& bed, int power) {
  const double whole = steady_resistance(outlet);
  return outlet.compliance * std::pow((outlet.r2 + bed.venous_resistance) / whole, power) +
         bed.compliance * std::pow(bed.venous_resistance / whole, power);
}

}  // namespace

Outlet reflecting_outlet(int node, double impedance, double coefficient, double pressure) {
  const double resistance =
      coefficient < 1 ? impedance * (1 + coefficient) / (1 - coefficient) : std::numeric_limits<double>::infinity();
  return {.node = node, .r1 = resistance, .outflow_pressure = pressure};
}

bool has_valid_elements(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  const auto is_size = [](double value) { return value >= 0 && std::isfinite(value); };
  if (myocardium && !(is_size(myocardium->compliance) && is_size(myocardium->venous_resistance))) return false;
  return r1 >= 0 && is_size(r2) && is_size(compliance);
}

double steady_resistance(const Outlet& outlet) { return resistances_of(outlet).total(); }

double total_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  return compliance + (myocardium ? myocardium->compliance : 0);
}

double weighted_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  if (myocardium) return coronary_compliance(outlet, *myocardium, 1);
  return r2 > 0 ? compliance * r2 / (r1 + r2) : 0;
}

double apparent_compliance(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  if (myocardium) return coronary_compliance(outlet, *myocardium, 2);
  return compliance * std::pow(r2 / (r1 + r2), 2);
}

double decay_time(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  return r2 * compliance + (myocardium ? myocardium->venous_resistance * total_compliance(outlet) : 0);
}

Outlet with_resistance_scaled(Outlet outlet, double factor) {
  auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  if (myocardium) {
    for (double* resistance : {&r1, &r2, &myocardium->venous_resistance}) *resistance *= factor;
  } else if (r2 == 0) {
    r1 *= factor;
  } else {
    r2 = std::max(0.0, factor * (r1 + r2) - r1);
  }
  return outlet;
}

Resistances resistances_of(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  return {r1, r2, myocardium ? myocardium->venous_resistance : 0};
}

Outlet with_resistances(Outlet outlet, const Resistances& resistances) {
  auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  r1 = resistances.r1;
  r2 = resistances.r2;
  if (myocardium) myocardium->venous_resistance = resistances.venous;
  return outlet;
}

Resistances between(const Resistances& first, const Resistances& second, double share) {
  return {std::lerp(first.r1, second.r1, share), std::lerp(first.r2, second.r2, share),
          std::lerp(first.venous, second.venous, share)};
}

WindkesselStep::WindkesselStep(const Resistances& resistances, double compliance, double duration) {
  const double total = resistances.r1 + resistances.r2, part = resistances.r2 / total;
  const double tau = part * resistances.r1 * compliance, lost = tau > 0 ? -std::expm1(-duration / tau) : 1;
  share = part;
  gap_kept = 1 - lost;
  gap_per_rise = tau * lost / duration;
  conductance = 1 / total;
  flow_per_gap = tau > 0 ? (1 - lost) / resistances.r1 : 0;
  flow_per_rise = part * compliance * lost / duration;
}

// Q − Q_out, with Q_out = (P − R1·Q − P_out)/R2.
std::optional<VolumeRate> volume_rate(const Outlet& outlet) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  if (myocardium) return std::nullopt;
  return r2 > 0 && compliance > 0 ? VolumeRate{1 + r1 / r2, 1 / r2} : VolumeRate{};
}

}  // namespace pulsemill::solver
