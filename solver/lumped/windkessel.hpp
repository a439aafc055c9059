#pragma once

#include <span>
#include <vector>

namespace pulsemill::solver {

/// The whole arterial tree as one chamber: Z0 in series with R = R_T − Z0 and C_T in parallel.
struct Windkessel {
  double impedance = 0;         ///< Z0, Pa·s/m³; 0 gives the two-element model
  double total_resistance = 0;  ///< R_T, Pa·s/m³
  double compliance = 0;        ///< C_T, m³/Pa
  double outflow_pressure = 0;  ///< P_out, Pa
};

/// τ = (R_T − Z0)·C_T, s.
double time_constant(const Windkessel& windkessel);

/// The periodic beat of pressure, Pa, for a flow in m³/s sampled evenly from 0 to `period`, both ends included:
///   P = P_out + Z0·Q + x·exp(−t/τ) + (1/C_T) ∫₀ᵗ Q(s)·exp((s − t)/τ) ds,  with x such that P(period) = P(0).
/// The integral is a trapezoid sum, so τ must be well above the sample interval.
std::vector<double> windkessel_pressure(const Windkessel& windkessel, std::span<const double> flow, double period);

}  // namespace pulsemill::solver
