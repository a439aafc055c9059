/// @file
/// A time-varying elastance model of the left ventricle and its valves, and the beat that it produces.

#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace pulsemill::solver {

/// A heart valve, after Mynard et al. (2012). With Δp the pressure drop across it, and ξ from 0 (shut) to 1 (open):
///
///     Δp = ρℓ·Q′/A + κ·ρ·Q|Q|/(2A²)      A = A_shut + ξ·(A_open − A_shut)
///     ξ′ = K_o·(1 − ξ)·Δp if Δp > 0, and K_c·ξ·Δp otherwise
///
/// κ is 1, but (1 − A/A_root)² for forward aortic flow, which recovers pressure beyond its jet.
struct Valve {
  double open_area = 0;     ///< A_open, m²; the inlet's reference area A_root caps the aortic valve's
  double shut_area = 0;     ///< A_shut, m²; must be above 0, and a larger value models regurgitation
  double length = 0;        ///< effective length ℓ, m
  double opening_rate = 0;  ///< rate coefficient K_o, 1/(Pa·s)
  double closing_rate = 0;  ///< rate coefficient K_c, 1/(Pa·s)
};

/// A time-varying elastance ventricle, after Stergiopulos et al. (1996). It fills from an atrium at a fixed pressure,
/// and ejects against the inlet's total pressure. With Q_m and Q_a the flows through the mitral and aortic valves:
///
///     V′ = Q_m − Q_a        P_v = E(t)·(V − V₀)·(1 − K_s·Q_a)
struct Ventricle {
  std::function<double(double)> elastance;  ///< E(t), Pa/m³, for any time t since the start of contraction, s
  double unstressed_volume = 0;             ///< V₀, m³
  double source_resistance = 0;             ///< K_s, s/m³
  double atrial_pressure = 0;               ///< filling pressure, Pa
  Valve aortic;                             ///< between the ventricle and the network's inlet
  Valve mitral;                             ///< between the atrium and the ventricle
};

/// An elastance curve, for use as Ventricle::elastance:
///
///     E(t) = E_min + (E_max − E_min)·e(t/τ₂)
struct Elastance {
  double least = 0;                          ///< E_min, Pa/m³
  double most = 0;                           ///< E_max, Pa/m³
  double duration = 0;                       ///< contraction time τ₂, s
  std::function<double(double)> activation;  ///< e(t/τ₂), from 0 to 1; see double_hill()

  /// E in Pa/m³, at a time in s since the start of contraction.
  double operator()(double time) const { return least + (most - least) * activation(time / duration); }
};

/// The elastance at `time` in a beat, Pa/m³: the greater of the beat's `own` curve and that of the `last` beat, which
/// began `last_period` earlier and at a high heart rate has not yet relaxed. Times are in s.
double overlapped_elastance(const auto& own, const auto& last, double last_period, double time) {
  return std::max(own(time), last(last_period + time));
}

/// The double-Hill activation as a function of t/τ₂, scaled to a peak of 1. `ratio` is τ₁/τ₂.
///
///     e ∝ g₁/((1 + g₁)(1 + g₂))        g₁ = (t/τ₁)^rise        g₂ = (t/τ₂)^fall
std::function<double(double)> double_hill(double ratio, double rise, double fall);

/// The state of a ventricle and its valves at one instant.
struct HeartInstant {
  double volume = 0;          ///< of the ventricle, m³
  double pressure = 0;        ///< in the ventricle, Pa
  double flow = 0;            ///< flow through the aortic valve, m³/s
  double drop = 0;            ///< pressure drop Δp across the aortic valve, Pa
  double filling = 0;         ///< flow through the mitral valve, m³/s
  double mitral_opening = 0;  ///< ξ of the mitral valve, from 0 (shut) to 1 (open)
};

/// The state of a ventricle at equal time steps over one period, from the start of contraction.
struct HeartBeat {
  double period = 0;                   ///< length of the beat, s
  double open_area = 0;                ///< of the aortic valve, capped by the inlet's area, m²
  std::vector<HeartInstant> instants;  ///< instant n is at the time n·period/instants.size()

  /// The state at any time from 0 on, in s, by periodic linear interpolation.
  [[nodiscard]] HeartInstant at(double time) const;

  /// The time mean of the flow through the aortic valve, m³/s.
  [[nodiscard]] double mean_flow() const;
};

/// The ejection phase, in times from the start of contraction. It ends at 2 % of the peak flow because, without reverse
/// flow, the instant of zero flow is ill defined.
struct Ejection {
  double start = 0;  ///< when Δp across the aortic valve first rises above 0 before the peak of flow, s
  double end = 0;    ///< when the flow has fallen to 2 % of its peak, s
};

/// Finds the ejection phase of a beat.
Ejection ejection_of(const HeartBeat& beat);

/// Interpolates linearly between two states: `share` is 0 at `first` and 1 at `second`.
HeartInstant between(const HeartInstant& first, const HeartInstant& second, double share);

}  // namespace pulsemill::solver
