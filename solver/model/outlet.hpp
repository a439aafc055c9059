/// @file
/// The Windkessel outlet: its parameters, and its equations in the frequency and time domains.

#pragma once

#include <optional>

// All code that needs an outlet's equations calls these functions. Each names every member of Outlet, so that a new
// member stops the compiler at each place that must allow for it.
namespace pulsemill::solver {

/// A three-element Windkessel at the free end of one segment: R1 in series with R2 and C in parallel. With P the static
/// pressure, Q the flow into it, and P_c the pressure on the compliance:
///
///     Q = (P − P_c)/R1        R2·(C·dP_c/dt − Q) + P_c − P_out = 0
///
/// R1 = 0 is the two-element Windkessel, R2 = 0 a plain resistance, and an infinite R1 a closed end.
struct Outlet {
  int node = 0;                 ///< node number of the free end
  double r1 = 0;                ///< proximal resistance R1, Pa·s/m³
  double r2 = 0;                ///< distal resistance R2, Pa·s/m³
  double compliance = 0;        ///< C, m³/Pa
  double outflow_pressure = 0;  ///< P_out, Pa
};

/// A plain resistance Z·(1 + R_t)/(1 − R_t), whose reflection `coefficient` for small pressure waves is R_t: 0 absorbs
/// them, and 1 is a closed end. `impedance` is the vessel's characteristic impedance Z, Pa·s/m³, and `pressure` is the
/// outflow pressure, Pa.
Outlet reflecting_outlet(int node, double impedance, double coefficient, double pressure);

/// Whether its resistances and its compliance are 0 or more, and finite but for R1.
bool has_valid_elements(const Outlet& outlet);

/// The resistance to steady flow, R1 + R2, Pa·s/m³.
double steady_resistance(const Outlet& outlet);

/// The compliance C, m³/Pa.
double total_compliance(const Outlet& outlet);

/// The volume that it stores for a slow rise of pressure at its inlet: C·R2/(R1 + R2), m³/Pa.
double weighted_compliance(const Outlet& outlet);

/// The imaginary part of its admittance at a low frequency, over ω: C·(R2/(R1 + R2))², m³/Pa.
double apparent_compliance(const Outlet& outlet);

/// The time constant of its pressure decay when no flow enters: R2·C, s.
double decay_time(const Outlet& outlet);

/// A copy with R1 + R2 multiplied by `factor`. R1 matches the artery, so R2 takes the change, unless R2 is 0.
Outlet with_resistance_scaled(Outlet outlet, double factor);

/// The coefficients of an outlet's rate of change of volume, dV/dt = gain·Q − conductance·(P − P_out).
struct VolumeRate {
  double gain = 1;         ///< 1 + R1/R2, dimensionless
  double conductance = 0;  ///< 1/R2, m³/(Pa·s)
};

/// The outlet's VolumeRate; empty if it stores no volume, because R2 or C is 0.
std::optional<VolumeRate> volume_rate(const Outlet& outlet);

/// The input impedance Z(σ) = R1 + R2/(1 + σ·R2·C), Pa·s/m³, for a block of harmonics at σ = ikω.
template <class Complex>
Complex harmonic_impedance(const Outlet& outlet, const Complex& sigma) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r2 * reciprocal(r2 * compliance * sigma + 1) + r1;
}

/// An outlet's equations in the time domain, for time stepping. It has size() unknowns `x`, all pressures in Pa, of
/// which the first is the one beyond R1. R1 must be above 0.
class OutletEquations {
 public:
  /// Keeps a reference to `outlet`, which must outlive this object.
  explicit OutletEquations(const Outlet& outlet) : outlet_(outlet) {}

  /// The number of unknowns.
  [[nodiscard]] int size() const {
    [[maybe_unused]] const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    return 1;
  }

  /// The flow Q into the outlet, m³/s, at this static pressure in Pa.
  [[nodiscard]] double inflow(double pressure, const double* x) const { return (pressure - x[0]) / outlet_.r1; }

  /// Writes the residuals `f`, Pa, for the flow `q` (m³/s), the unknowns `x` and their time derivatives `rate` (Pa/s).
  void residual(double q, const double* x, const double* rate, double* f) const {
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    f[0] = r2 * (compliance * rate[0] - q) + x[0] - outflow_pressure;
  }

  /// Z(σ), Pa·s/m³. A Newton step, in which d/dt becomes the factor σ (1/s), has δP = Z(σ)·δQ + back_pressure().
  [[nodiscard]] double impedance(double sigma) const {
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    return r1 + r2 / (1 + sigma * r2 * compliance);
  }

  /// The part of that δP which is due to the residuals `f`, Pa.
  [[nodiscard]] double back_pressure(double sigma, const double* f) const { return lag(sigma) * f[0]; }

  /// Writes the Newton step `dx` of the outlet's own unknowns, Pa, once δQ = `q` is known.
  void step(double sigma, double q, const double* f, double* dx) const { dx[0] = lag(sigma) * (f[0] + outlet_.r2 * q); }

  /// Writes the unknowns `x` at time 0 of the periodic steady state. `low_pass(τ)` must return the static pressure at
  /// that time, Pa, after a first-order low-pass filter with the time constant τ, s.
  template <class LowPass>
  void start_of_beat(const LowPass& low_pass, double* x) const {
    // The compliance sees the share R2/(R1 + R2) of P − P_out, with the time constant of R1 and R2 in parallel.
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    const double share = r2 / (r1 + r2);
    x[0] = outflow_pressure + share * (low_pass(share * r1 * compliance) - outflow_pressure);
  }

 private:
  [[nodiscard]] double lag(double sigma) const {
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    return 1 / (1 + sigma * r2 * compliance);
  }

  const Outlet& outlet_;
};

}  // namespace pulsemill::solver
