#pragma once

#include <span>
#include <vector>

#include "solver/numerics/lane_fourier.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// The worst that happens at a point during the beat.
struct Extremes {
  double least_s = 0;            ///< √A, m
  double most_mach_squared = 0;  ///< α·(U/c)²
  double most_kinetic = 0;       ///< α·ρU²/2, about, Pa
};

/// What the nonlinear terms need of one point.
struct PointConstants {
  float retardation = 0;                  ///< τ = 2γ/β
  float softness = 0;                     ///< 1/(βs̄)
  float per_area = 0;                     ///< 1/Ā
  float least_stretch = 0, exponent = 0;  ///< of s/s̄; b
  float volume = 0, mass = 0, drag = 0;   ///< Ā, αρ and K/Ā, times the point's weight
  float excess_drag = 0;                  ///< (K′ − K)/Ā², likewise
};

struct TermConstants {
  std::vector<PointConstants> points;

  /// Of one harmonic: kω, and the factor that normalises and tapers it.
  struct Harmonic {
    float frequency = 0, scale = 0;
  };
  std::vector<Harmonic> harmonics;
  float density = 0;  ///< αρ
  bool has_power_law = false;
};

/// Works out E, f₁ and f₂ from P and Q at every point. With s = s̄ + δ, σ = ikω and G = 1/(β + 2γσ), so that
/// δ = G·(P − P̄):
///
///   f₁ = −σ·(δ² − 2s̄G·E)        f₂ = −σρ·(U − Q/Ā) − K·U/A + K′·Q/Ā²
///
/// K′ is the operator's friction. With the strain-stiffening tube law, A = Ā·(1 + b·δ/s̄)^(2/b), and A − Ā − 2s̄δ
/// stands for δ². A momentum coefficient α adds (α − 1)·ρ·U·A_t/A to f₂. docs/evidence/method.md derives them.
class NonlinearTerms {
 public:
  /// For a new subject. The arguments must outlive the use of this object.
  void start(const Mesh& mesh, const SteadyFlow& steady);

  /// For the harmonics that `fourier` spans, which must outlive it too.
  void set_cutoff(const LaneFourier& fourier, const Spectra& spectra);

  /// At the points of these elements. Allocates nothing.
  void update(std::span<const int> elements, Spectra& spectra);

  /// In the beat that `update` last saw there.
  [[nodiscard]] Extremes extremes(std::size_t point) const;

 private:
  template <class T>
  void update_in_groups(int points, Spectra& spectra, T* signals);

  const Mesh* mesh_ = nullptr;
  const SteadyFlow* steady_ = nullptr;
  const LaneFourier* fourier_ = nullptr;
  TermConstants constants_;
  std::vector<float> least_stretch_, most_speed_;
  std::vector<int> chosen_;  // the points to update
  bool has_excess_drag_ = false;
  std::vector<FloatBlock> narrow_signals_;  // two of the transform's length, of one kind or the other
  std::vector<WideBlock> wide_signals_;
};

}  // namespace pulsemill::solver
