#pragma once

#include <span>

#include "solver/numerics/fourier.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// The worst that happens at a point during the beat.
struct Extremes {
  float least_s = 0;            ///< √A, m
  float most_mach_squared = 0;  ///< (U/c)²
};

/// Works out E, f₁ and f₂ from P and Q at every point, for the first `blocks` blocks. With s = s̄ + δ, σ = ikω and
/// G = 1/(β + 2γσ), so that δ = G·(P − P̄):
///
///   f₁ = −σ·(δ² − 2s̄G·E)        f₂ = −σρ·(U − Q/Ā) − K·U/A + K′·Q/Ā²
///
/// K′ is the operator's friction. `fourier` has the length 2·lanes·blocks, and `scratch` as many floats twice over.
void update_remainder(const Mesh& mesh, Fourier& fourier, std::span<std::complex<float>> scratch, Spectra& spectra,
                      std::span<Extremes> extremes);

}  // namespace pulsemill::solver
