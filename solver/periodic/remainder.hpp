#pragma once

#include <span>

#include "solver/numerics/fourier.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// The worst that happens at a point, over the instants that fall in each lane.
struct alignas(64) Extremes {
  Floats least_s{};            ///< √A, m
  Floats most_mach_squared{};  ///< (U/c)²
};

/// Works out E, f₁ and f₂ from P and Q at every point, for the band that `fourier` spans. With s = s̄ + δ, σ = ikω and
/// G = 1/(β + 2γσ), so that δ = G·(P − P̄):
///
///   f₁ = −σ·(δ² − 2s̄G·E)        f₂ = −σρ·(U − Q/Ā) − K·U/A + K′·Q/Ā²
///
/// K′ is the operator's friction. With a stiffening wall, A = Ā·(1 + b·δ/s̄)^(2/b), and A − Ā − 2s̄δ stands for δ².
/// `scratch` is as long as `fourier`.
void update_remainder(const Mesh& mesh, Fourier& fourier, std::span<std::complex<float>> scratch, Spectra& spectra,
                      std::span<Extremes> extremes);

}  // namespace pulsemill::solver
