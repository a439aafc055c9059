#pragma once

#include <vector>

#include "solver/numerics/lane_fourier.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"

namespace pulsemill::solver {

/// The worst that happens at a point during the beat.
struct Extremes {
  float least_s = 0;            ///< √A, m
  float most_mach_squared = 0;  ///< (U/c)²
};

/// Works out E, f₁ and f₂ from P and Q at every point. With s = s̄ + δ, σ = ikω and G = 1/(β + 2γσ), so that
/// δ = G·(P − P̄):
///
///   f₁ = −σ·(δ² − 2s̄G·E)        f₂ = −σρ·(U − Q/Ā) − K·U/A + K′·Q/Ā²
///
/// K′ is the operator's friction. With a stiffening wall, A = Ā·(1 + b·δ/s̄)^(2/b), and A − Ā − 2s̄δ stands for δ².
/// docs/evidence/method.md derives them.
class Remainder {
 public:
  /// For the band that `fourier` spans. The arguments must outlive the use of this object.
  void resize(const Mesh& mesh, const SteadyFlow& steady, const LaneFourier& fourier);

  /// Allocates nothing.
  void update(Spectra& spectra);

  /// Of each point, in the beat that `update` last saw.
  [[nodiscard]] const std::vector<Extremes>& extremes() const { return extremes_; }

 private:
  template <class T>
  void update_in_groups(Spectra& spectra, T* signals);

  const Mesh* mesh_ = nullptr;
  const SteadyFlow* steady_ = nullptr;
  const LaneFourier* fourier_ = nullptr;
  std::vector<Extremes> extremes_;
  std::vector<FloatBlock> narrow_signals_;  // two of the transform's length, of one kind or the other
  std::vector<WideBlock> wide_signals_;
};

}  // namespace pulsemill::solver
