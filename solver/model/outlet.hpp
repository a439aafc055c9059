/// @file
/// The Windkessel and coronary outlets: their parameters, and their equations in the frequency and time domains.

#pragma once

#include <array>
#include <cstddef>
#include <optional>

// All code that needs an outlet's equations calls these functions. Each names every member of Outlet, so that a new
// member stops the compiler at each place that must allow for it.
namespace pulsemill::solver {

/// What makes an Outlet a coronary one (Kim et al. 2010), whose R1, C, R2 and P_out are R_a, C_a, R_m and P_v. Beyond
/// R2 lies a node at the pressure P_m, with a compliance that the intramyocardial pressure P_im squeezes, and a
/// resistance:
///
///     (P_c − P_m)/R2 = C_im·d(P_m − P_im)/dt + (P_m − P_out)/R_v
struct Myocardium {
  double compliance = 0;              ///< C_im, m³/Pa
  double venous_resistance = 0;       ///< R_v, Pa·s/m³
  std::optional<std::size_t> wave{};  ///< the index in Inflow::port_waves of a prescribed P_im
  double ventricle_share = 0;         ///< without one, P_im is this multiple of the pressure in Inflow::heart
};

/// A three-element Windkessel at the free end of one segment: R1 in series with R2 and C in parallel. With P the static
/// pressure, Q the flow into it, and P_c the pressure on the compliance:
///
///     Q = (P − P_c)/R1        R2·(C·dP_c/dt − Q) + P_c − P_out = 0
///
/// R1 = 0 is the two-element Windkessel, R2 = 0 a plain resistance, and an infinite R1 a closed end.
struct Outlet {
  int node = 0;                            ///< node number of the free end
  double r1 = 0;                           ///< proximal resistance R1, Pa·s/m³
  double r2 = 0;                           ///< distal resistance R2, Pa·s/m³
  double compliance = 0;                   ///< C, m³/Pa
  double outflow_pressure = 0;             ///< P_out, Pa
  std::optional<Myocardium> myocardium{};  ///< of a coronary outlet
};

/// A plain resistance Z·(1 + R_t)/(1 − R_t), whose reflection `coefficient` for small pressure waves is R_t: 0 absorbs
/// them, and 1 is a closed end. `impedance` is the vessel's characteristic impedance Z, Pa·s/m³, and `pressure` is the
/// outflow pressure, Pa.
Outlet reflecting_outlet(int node, double impedance, double coefficient, double pressure);

/// Whether its resistances and its compliance are 0 or more, and finite but for R1.
bool has_valid_elements(const Outlet& outlet);

/// The resistance to steady flow, R1 + R2 and any R_v, Pa·s/m³.
double steady_resistance(const Outlet& outlet);

/// The compliance C, and any C_im, m³/Pa.
double total_compliance(const Outlet& outlet);

/// The volume that it stores for a slow rise of pressure at its inlet, m³/Pa. A Windkessel's is C·R2/(R1 + R2).
double weighted_compliance(const Outlet& outlet);

/// The imaginary part of its admittance at a low frequency, over ω, m³/Pa. A Windkessel's is C·(R2/(R1 + R2))².
double apparent_compliance(const Outlet& outlet);

/// The time constant of its pressure decay when no flow enters, s: R2·C, and any R_v·(C + C_im).
double decay_time(const Outlet& outlet);

/// A copy with R1 + R2 multiplied by `factor`. R1 matches the artery, so R2 takes the change, unless R2 is 0. In
/// a coronary outlet all three resistances take it.
Outlet with_resistance_scaled(Outlet outlet, double factor);

/// All the resistances of an outlet, Pa·s/m³.
struct Resistances {
  double r1 = 0;      ///< R1
  double r2 = 0;      ///< R2
  double venous = 0;  ///< R_v of a coronary outlet, and otherwise 0

  /// The resistance to steady flow.
  [[nodiscard]] double total() const { return r1 + r2 + venous; }

  /// Whether all three are the same.
  bool operator==(const Resistances&) const = default;
};

/// Those of the outlet.
Resistances resistances_of(const Outlet& outlet);

/// A copy with these.
Outlet with_resistances(Outlet outlet, const Resistances& resistances);

/// Those a `share` of the way from the first to the second.
Resistances between(const Resistances& first, const Resistances& second, double share);

/// One time step of a Windkessel under a given pressure P, counted from P_out, with no singularity at R1 = 0 or R2 = 0.
/// P_c relaxes to a share of P, with the time constant τ of C and both resistances in parallel. The gap y between them
/// is exact if that goal rises evenly, by Δ.
struct WindkesselStep {
  /// For a compliance in m³/Pa, and a step of this duration, s.
  WindkesselStep(const Resistances& resistances, double compliance, double duration);

  float share;          ///< of P that is the goal: R2/(R1 + R2)
  float gap_kept;       ///< the new y is this times the old one, …
  float gap_per_rise;   ///< … plus this times Δ
  float conductance;    ///< the flow is this times P, m³/(Pa·s), …
  float flow_per_gap;   ///< … plus this times the old y, …
  float flow_per_rise;  ///< … plus this times Δ
};

/// The coefficients of an outlet's rate of change of volume, dV/dt = gain·Q − conductance·(P − P_out).
struct VolumeRate {
  double gain = 0;         ///< 1 + R1/R2, dimensionless
  double conductance = 0;  ///< 1/R2, m³/(Pa·s)
};

/// The outlet's VolumeRate. It is zero if R2 or C is, as no volume is then stored, and empty for a coronary outlet.
std::optional<VolumeRate> volume_rate(const Outlet& outlet);

/// A coronary outlet's equation is p·(P − P_out) − σ·C_im·R_v·P_im = p·Z·Q. This is p(σ), for a real σ or a block of
/// harmonics.
template <class Number>
Number coronary_denominator(const Outlet& outlet, const Myocardium& bed, const Number& sigma) {
  const double arterial = outlet.r2 * outlet.compliance, venous = bed.venous_resistance * bed.compliance;
  return (arterial * sigma + 1) * (venous * sigma + 1) + bed.venous_resistance * outlet.compliance * sigma;
}

/// The input impedance Z(σ), Pa·s/m³, for a block of harmonics at σ = ikω. A Windkessel's is R1 + R2/(1 + σ·R2·C).
template <class Complex>
Complex harmonic_impedance(const Outlet& outlet, const Complex& sigma) {
  const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet;
  if (!myocardium) return r2 * reciprocal(r2 * compliance * sigma + 1) + r1;
  const double venous = myocardium->venous_resistance;
  return (r2 * venous * myocardium->compliance * sigma + (r2 + venous)) *
             reciprocal(coronary_denominator(outlet, *myocardium, sigma)) +
         r1;
}

/// The back pressure B in P − P_out = Z·Q + B, Pa, that these harmonics of the intramyocardial pressure cause.
template <class Complex>
Complex harmonic_back_pressure(const Outlet& outlet, const Complex& sigma, const Complex& intramyocardial) {
  if (!outlet.myocardium) return {};
  const Myocardium& bed = *outlet.myocardium;
  return bed.venous_resistance * bed.compliance * sigma * intramyocardial *
         reciprocal(coronary_denominator(outlet, bed, sigma));
}

/// The harmonics of a coronary outlet's two unknowns in OutletEquations, less P_out, from those of P − P_out and P_im.
template <class Complex>
std::array<Complex, 2> coronary_harmonics(const Outlet& outlet, const Complex& sigma, const Complex& pressure,
                                          const Complex& intramyocardial) {
  const Complex flow = (pressure - harmonic_back_pressure(outlet, sigma, intramyocardial)) *
                       reciprocal(harmonic_impedance(outlet, sigma));
  const Complex arterial = pressure - outlet.r1 * flow;
  return {arterial, arterial - outlet.r2 * (flow - outlet.compliance * sigma * arterial) - intramyocardial};
}

/// An outlet's equations in the time domain, for time stepping. It has size() unknowns `x`, all pressures in Pa, of
/// which the first is the one beyond R1. A coronary outlet's second is P_m − P_im. R1 must be above 0.
class OutletEquations {
 public:
  /// Keeps a reference to `outlet`, which must outlive this object.
  explicit OutletEquations(const Outlet& outlet) : outlet_(outlet) {}

  /// The number of unknowns.
  [[nodiscard]] int size() const { return outlet_.myocardium ? 2 : 1; }

  /// The flow Q into the outlet, m³/s, at this static pressure in Pa.
  [[nodiscard]] double inflow(double pressure, const double* x) const { return (pressure - x[0]) / outlet_.r1; }

  /// Writes the residuals `f`, Pa, for the flow `q` (m³/s), the unknowns `x` and their time derivatives `rate` (Pa/s).
  /// Those of a coronary outlet are for a P_im of 0, until `squeeze`.
  void residual(double q, const double* x, const double* rate, double* f) const {
    const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet_;
    f[0] = r2 * (compliance * rate[0] - q) + x[0] - (myocardium ? x[1] : outflow_pressure);
    if (!myocardium) return;
    f[1] = myocardium->venous_resistance * (myocardium->compliance * rate[1] + compliance * rate[0] - q) + x[1] -
           outflow_pressure;
  }

  /// Adds the intramyocardial pressure, Pa, to a coronary outlet's residuals.
  static void squeeze(double intramyocardial, double* f) {
    f[0] -= intramyocardial;
    f[1] += intramyocardial;
  }

  /// Z(σ), Pa·s/m³. A Newton step, in which d/dt becomes the factor σ (1/s), has δP = Z(σ)·δQ + back_pressure().
  [[nodiscard]] double impedance(double sigma) const {
    const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet_;
    if (!myocardium) return r1 + r2 / (1 + sigma * r2 * compliance);
    return r1 + beyond_r1(*myocardium, sigma, r2, myocardium->venous_resistance);
  }

  /// The part of that δP which is due to the residuals `f`, Pa.
  [[nodiscard]] double back_pressure(double sigma, const double* f) const {
    return outlet_.myocardium ? beyond_r1(*outlet_.myocardium, sigma, f[0], f[1]) : lag(sigma) * f[0];
  }

  /// Writes the Newton step `dx` of the outlet's own unknowns, Pa, once δQ = `q` is known.
  void step(double sigma, double q, const double* f, double* dx) const {
    const double first = f[0] + outlet_.r2 * q;
    if (const auto& myocardium = outlet_.myocardium) {
      dx[0] = beyond_r1(*myocardium, sigma, first, f[1] + myocardium->venous_resistance * q);
      dx[1] = dx[0] / lag(sigma) - first;
    } else {
      dx[0] = lag(sigma) * first;
    }
  }

  /// Writes the unknowns `x` at time 0 of the periodic steady state. `low_pass(τ)` must return the static pressure at
  /// that time, Pa, after a first-order low-pass filter with the time constant τ, s. A coronary outlet needs
  /// coronary_harmonics() instead.
  template <class LowPass>
  void start_of_beat(const LowPass& low_pass, double* x) const {
    // The compliance sees the share R2/(R1 + R2) of P − P_out, with the time constant of R1 and R2 in parallel.
    const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet_;
    const double share = r2 / (r1 + r2);
    x[0] = outflow_pressure + share * (low_pass(share * r1 * compliance) - outflow_pressure);
  }

 private:
  [[nodiscard]] double lag(double sigma) const {
    const auto& [node, r1, r2, compliance, outflow_pressure, myocardium] = outlet_;
    return 1 / (1 + sigma * r2 * compliance);
  }

  /// The step of a coronary outlet's first unknown, for these right-hand sides of its two equations.
  [[nodiscard]] double beyond_r1(const Myocardium& bed, double sigma, double first, double second) const {
    return ((1 + sigma * bed.venous_resistance * bed.compliance) * first + second) /
           coronary_denominator(outlet_, bed, sigma);
  }

  const Outlet& outlet_;
};

}  // namespace pulsemill::solver
