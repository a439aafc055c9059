#pragma once

#include <optional>

/// The law of an outlet. All that needs it asks here. Each function names every member of Outlet, so that a new member
/// stops the compiler at each place that must allow for it.
namespace pulsemill::solver {

/// R1 in series with R2 and C in parallel, at the free end of one segment. With P_c on the compliance,
///
///   Q = (P − P_c)/R1        R2·(C·dP_c/dt − Q) + P_c − P_out = 0
///
/// R1 = 0 is the two-element Windkessel, R2 = 0 a plain resistance, and an infinite R1 a closed end.
struct Outlet {
  int node = 0;
  double r1 = 0;                ///< Pa·s/m³
  double r2 = 0;                ///< Pa·s/m³
  double compliance = 0;        ///< m³/Pa
  double outflow_pressure = 0;  ///< Pa
};

/// The resistance Z(1 + R_t)/(1 − R_t) that reflects the share R_t of a small pressure wave; 0 absorbs it.
/// The vessel rests at `pressure`.
Outlet reflecting_outlet(int node, double impedance, double coefficient, double pressure);

/// Whether its resistances and its compliance are 0 or more, and finite but for R1.
bool has_valid_elements(const Outlet& outlet);

/// To a steady flow, R1 + R2, Pa·s/m³.
double steady_resistance(const Outlet& outlet);

/// C, m³/Pa.
double total_compliance(const Outlet& outlet);

/// The volume that it stores for a slow rise of pressure at its inlet: C·R2/(R1 + R2), m³/Pa.
double weighted_compliance(const Outlet& outlet);

/// The imaginary part of its admittance at a low frequency, over ω: C·(R2/(R1 + R2))², m³/Pa.
double apparent_compliance(const Outlet& outlet);

/// In which it empties when no flow enters: R2·C, s.
double decay_time(const Outlet& outlet);

/// With its steady resistance times `factor`. R2 takes the change, if there is one, since R1 matches the artery.
Outlet with_resistance_scaled(Outlet outlet, double factor);

/// The rate at which its volume grows is gain·Q − conductance·(P − P_out).
struct VolumeRate {
  double gain = 1;
  double conductance = 0;  ///< m³/(Pa·s)
};

/// Nothing if it can hold no blood.
std::optional<VolumeRate> volume_rate(const Outlet& outlet);

/// Z(σ) = R1 + R2/(1 + σ·R2·C), Pa·s/m³, for a block of harmonics at σ = ikω.
template <class Complex>
Complex harmonic_impedance(const Outlet& outlet, const Complex& sigma) {
  const auto& [node, r1, r2, compliance, outflow_pressure] = outlet;
  return r2 * reciprocal(r2 * compliance * sigma + 1) + r1;
}

/// The same law in time, for the time stepper. An outlet has `size` unknowns, all pressures, of which the first is the
/// one beyond R1. Its R1 must be above 0.
class OutletEquations {
 public:
  explicit OutletEquations(const Outlet& outlet) : outlet_(outlet) {}

  [[nodiscard]] int size() const {
    [[maybe_unused]] const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    return 1;
  }

  /// Q, under this static pressure.
  [[nodiscard]] double inflow(double pressure, const double* x) const { return (pressure - x[0]) / outlet_.r1; }

  void residual(double q, const double* x, const double* rate, double* f) const {
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    f[0] = r2 * (compliance * rate[0] - q) + x[0] - outflow_pressure;
  }

  /// A Newton step with d/dt = σ sees δP = Z(σ)·δQ + the back pressure that the residuals f make.
  [[nodiscard]] double impedance(double sigma) const {
    const auto& [node, r1, r2, compliance, outflow_pressure] = outlet_;
    return r1 + r2 / (1 + sigma * r2 * compliance);
  }
  [[nodiscard]] double back_pressure(double sigma, const double* f) const { return lag(sigma) * f[0]; }

  /// That step in its own unknowns, once δQ is known.
  void step(double sigma, double q, const double* f, double* dx) const { dx[0] = lag(sigma) * (f[0] + outlet_.r2 * q); }

  /// Its unknowns at time 0 of a repeating beat. `low_pass(τ)` is the static pressure then, after a lag of τ.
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
