#pragma once

#include <vector>

#include "solver/numerics/lane_fourier.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// The worst that happens at a point during the beat.
struct Extremes {
  double least_s = 0;            ///< √A, m
  double most_mach_squared = 0;  ///< (U/c)²
};

/// What the nonlinear terms need of each point, spare ones included, in a row for each quantity.
struct TermConstants {
  std::vector<float> retardation;              ///< τ = 2γ/β
  std::vector<float> softness;                 ///< 1/(βs̄)
  std::vector<float> per_area;                 ///< 1/Ā
  std::vector<float> least_stretch, exponent;  ///< of s/s̄; b
  std::vector<float> volume, mass, drag;       ///< Ā, ρ and K/Ā, times the point's weight
  std::vector<float> excess_drag;              ///< (K′ − K)/Ā², likewise

  /// Of one harmonic: kω, and the factor that normalises and tapers it.
  struct Harmonic {
    float frequency = 0, scale = 0;
  };
  std::vector<Harmonic> harmonics;
  float density = 0;
  bool stiffens = false;
};

/// Works out E, f₁ and f₂ from P and Q at every point. With s = s̄ + δ, σ = ikω and G = 1/(β + 2γσ), so that
/// δ = G·(P − P̄):
///
///   f₁ = −σ·(δ² − 2s̄G·E)        f₂ = −σρ·(U − Q/Ā) − K·U/A + K′·Q/Ā²
///
/// K′ is the operator's friction. With the strain-stiffening tube law, A = Ā·(1 + b·δ/s̄)^(2/b), and A − Ā − 2s̄δ
/// stands for δ². docs/evidence/method.md derives them.
class NonlinearTerms {
 public:
  /// For a new subject. The steady flow must outlive the use of this object.
  void start(const Mesh& mesh, const SteadyFlow& steady);

  /// For the harmonics that `fourier` spans, which must outlive it too.
  void set_cutoff(const LaneFourier& fourier, const Spectra& spectra);

  /// Allocates nothing.
  void update(Spectra& spectra);

  /// In the beat that `update` last saw.
  [[nodiscard]] Extremes extremes(std::size_t point) const;

 private:
  template <class T>
  void update_in_groups(Spectra& spectra, T* signals);

  const SteadyFlow* steady_ = nullptr;
  const LaneFourier* fourier_ = nullptr;
  TermConstants constants_;
  std::vector<float> least_stretch_, most_speed_;
  bool has_excess_drag_ = false;
  std::vector<FloatBlock> narrow_signals_;  // two of the transform's length, of one kind or the other
  std::vector<WideBlock> wide_signals_;
};

}  // namespace pulsemill::solver
