#include "simulation/fit/harmonics.hpp"

#include <algorithm>
#include <numbers>

#include "simulation/fit/problem.hpp"

namespace pulsemill::simulation::fit {

// So few harmonics are wanted, of so many lengths, that Horner's rule costs less than planning a fast transform.

Harmonics harmonics_of(std::span<const double> beat, std::size_t highest) {
  Harmonics harmonics(std::min(highest, (beat.size() - 1) / 2) + 1);
  for (std::size_t k = 0; k < harmonics.size(); ++k) {
    const std::complex<double> turn = std::polar(1.0, -2 * std::numbers::pi * k / beat.size());
    for (std::size_t n = beat.size(); n-- > 0;) harmonics[k] = harmonics[k] * turn + beat[n];
    harmonics[k] /= beat.size();
  }
  return harmonics;
}

std::vector<double> beat_of(const Harmonics& harmonics) {
  std::vector<double> beat(beat_phases);
  for (std::size_t n = 0; n < beat_phases; ++n) {
    const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * n / beat_phases);
    std::complex<double> sum;
    for (std::size_t k = std::min(harmonics.size(), beat_phases / 2); k-- > 1;) sum = (sum + harmonics[k]) * turn;
    beat[n] = harmonics[0].real() + 2 * sum.real();
  }
  return beat;
}

}  // namespace pulsemill::simulation::fit
