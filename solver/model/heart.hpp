#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace pulsemill::solver {

/// After Mynard et al. (2012). With Δp the drop in pressure across it, and ξ from 0 (shut) to 1:
///
///   Δp = ρℓ·Q′/A + κ·ρ·Q|Q|/(2A²)      A = A_shut + ξ·(A_open − A_shut)
///   ξ′ = K_o·(1 − ξ)·Δp if Δp > 0, and K_c·ξ·Δp otherwise
///
/// κ is 1, but (1 − A/A_root)² for forward aortic flow, which recovers pressure beyond its jet.
struct Valve {
  double open_area = 0;     ///< m²; the inlet's reference area A_root caps the aortic valve's
  double shut_area = 0;     ///< m², above 0; more is a leak
  double length = 0;        ///< ℓ, m
  double opening_rate = 0;  ///< K_o, 1/(Pa·s)
  double closing_rate = 0;  ///< K_c, 1/(Pa·s)
};

/// After Stergiopulos et al. (1996). It fills from an atrium at a fixed pressure, and ejects against the inlet's total
/// pressure:  V′ = Q_m − Q_a,  P_v = E(t)·(V − V₀)·(1 − K_s·Q_a).
struct Ventricle {
  std::function<double(double)> elastance;  ///< E, Pa/m³, of any time since the start of contraction
  double unstressed_volume = 0;             ///< V₀, m³
  double source_resistance = 0;             ///< K_s, s/m³
  double atrial_pressure = 0;               ///< Pa
  Valve aortic, mitral;
};

/// E(t) = E_min + (E_max − E_min)·e(t/τ₂).
struct Elastance {
  double least = 0;                          ///< Pa/m³
  double most = 0;                           ///< Pa/m³
  double duration = 0;                       ///< τ₂, s
  std::function<double(double)> activation;  ///< e, from 0 to 1

  double operator()(double time) const { return least + (most - least) * activation(time / duration); }
};

/// E at a time in a beat. At a high rate, the contraction that began `last_period` before it has not yet ended.
double overlapped_elastance(const auto& own, const auto& last, double last_period, double time) {
  return std::max(own(time), last(last_period + time));
}

/// e = g₁/((1 + g₁)(1 + g₂)), scaled to peak at 1, with g₁ = (t/τ₁)^rise and g₂ = (t/τ₂)^fall. `ratio` is τ₁/τ₂.
std::function<double(double)> double_hill(double ratio, double rise, double fall);

/// What a ventricle does at one instant.
struct HeartInstant {
  double volume = 0;          ///< m³
  double pressure = 0;        ///< Pa
  double flow = 0;            ///< through the aortic valve, m³/s
  double drop = 0;            ///< Δp across it, Pa
  double filling = 0;         ///< through the mitral valve, m³/s
  double mitral_opening = 0;  ///< its ξ
};

/// The same at even steps over one period, from the start of contraction.
struct HeartBeat {
  double period = 0;     ///< s
  double open_area = 0;  ///< of the aortic valve, as the root allows it, m²
  std::vector<HeartInstant> instants;

  /// By linear interpolation, at any time from 0 on.
  [[nodiscard]] HeartInstant at(double time) const;
  [[nodiscard]] double mean_flow() const;
};

/// When Δp first passes 0 on the way to the peak of flow, and when the flow has fallen to 2 % of that peak, s.
/// Without reverse flow, the instant of no flow would be ill defined.
struct Ejection {
  double start = 0;
  double end = 0;
};
Ejection ejection_of(const HeartBeat& beat);

HeartInstant between(const HeartInstant& first, const HeartInstant& second, double share);

}  // namespace pulsemill::solver
