#pragma once

#include "solver/model/settings.hpp"
#include "solver/periodic/harmonic_balance.hpp"

namespace pulsemill::solver {

/// What a ventricle is fitted to, beside the period and the stroke volume of a prescribed inflow.
struct HeartTargets {
  double ejection_time = 0;      ///< s, as `ejection_of` times it
  double ejection_fraction = 0;  ///< 0 to 1
};

/// Couples a ventricle to the linearised network alone, at the lowest harmonics, so the nonlinear terms are not needed.
/// Keep one for many subjects. Each function throws SubjectFailure with the reason if it finds no beat.
class HeartFitter {
 public:
  explicit HeartFitter(Settings settings) : settings_(std::move(settings)) {}

  /// Fits E_min, E_max and τ₂ of `elastance` so that the inflow's ventricle reproduces the prescribed flow. It then
  /// gives the ventricle that elastance, and replaces the flow by the ventricle's own.
  void fit(const Network& network, const HeartTargets& targets, Elastance& elastance, Inflow& inflow);

  /// Replaces the inflow's flow by a better guess at that of its heart.
  void improve_guess(const Network& network, Inflow& inflow);

 private:
  std::span<const VentricleIntegrator::Harmonic> load_of(const Network& network, const Inflow& inflow);
  void take_flow(Inflow& inflow);

  Settings settings_;
  Mesh mesh_;
  FourierPlans plans_;
  HarmonicBalance balance_{mesh_, plans_};
};

/// How long that first guess ejects, as a share of the elastance's duration.
inline constexpr double ejection_share = 0.77;

/// A half sine of about the volume that this ventricle ejects into the outlets, for a first guess.
std::function<double(double)> guess_flow(const Network& network, const Ventricle& ventricle, const Elastance& elastance,
                                         double period);

}  // namespace pulsemill::solver
