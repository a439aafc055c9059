#pragma once

#include <cmath>
#include <numbers>

#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// ΔP = viscous·Q + turbulent·Q|Q| + inertial·dQ/dt
struct StenosisLoss {
  double viscous = 0;    ///< Pa·s/m³
  double turbulent = 0;  ///< Pa·s²/m⁶
  double inertial = 0;   ///< Pa·s²/m³

  /// The slope of the steady loss at this flow, Pa·s/m³.
  [[nodiscard]] double resistance_at(double flow) const { return viscous + 2 * turbulent * std::abs(flow); }

  [[nodiscard]] StenosisLoss part(double share) const { return {share * viscous, share * turbulent, share * inertial}; }
};

/// Young and Tsai (1973), with the K_v of Seeley and Young (1976). A₀ and D₀ are the healthy lumen, A_s and D_s the
/// throat: ΔP = K_v·μQ/(A₀D₀) + K_t·ρ/(2A₀²)·(A₀/A_s − 1)²·Q|Q| + K_u·ρL/A₀·dQ/dt,  K_v = 32·(0.83 L + 1.64
/// D_s)/D₀·(A₀/A_s)²
inline StenosisLoss young_tsai(const Wall& healthy, double length, double area_ratio, const Blood& blood) {
  constexpr double k_t = 1.52, k_u = 1.2;
  const double area = lumen_area(healthy), diameter = 2 * healthy.radius, narrowing = 1 / area_ratio;
  const double k_v = 32 * (0.83 * length + 1.64 * diameter * std::sqrt(area_ratio)) / diameter * narrowing * narrowing;
  return {.viscous = k_v * blood.viscosity / (area * diameter),
          .turbulent = k_t * blood.density / (2 * area * area) * (narrowing - 1) * (narrowing - 1),
          .inertial = k_u * blood.density * length / area};
}

}  // namespace pulsemill::solver
