#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

namespace pulsemill::simulation::fit {

/// y_k = (1/N)·Σ x_n·exp(−2πikn/N), from the mean at k = 0 on.
using Harmonics = std::vector<std::complex<double>>;

/// Of one period, up to k = `highest` or as far as the samples reach.
Harmonics harmonics_of(std::span<const double> beat, std::size_t highest);

/// One period of `beat_phases` samples, from the harmonics that so many can hold.
std::vector<double> beat_of(const Harmonics& harmonics);

}  // namespace pulsemill::simulation::fit
