#pragma once

#include <complex>
#include <cstddef>
#include <span>
#include <vector>

#include "simulation/fit/problem.hpp"

namespace pulsemill::simulation::fit {

/// y_k = (1/N)·Σ x_n·exp(−2πikn/N), from the mean at k = 0 on.
using Harmonics = std::vector<std::complex<double>>;

/// Of one period, up to k = `highest` or as far as the samples reach.
Harmonics harmonics_of(std::span<const double> beat, std::size_t highest);

/// One period of `beat_phases` samples, from the harmonics that so many can hold.
std::vector<double> beat_of(const Harmonics& harmonics);

/// Compares the shape of a model's wave with a measured one, harmonic by harmonic. Samples are far from independent,
/// and weighting them as if they were gives wrong answers with narrow intervals.
class WaveMatch {
 public:
  /// The shift and the gain that lay a model's wave on the measured one.
  struct Alignment {
    double shift = 0;  ///< φ, radians of the beat
    double gain = 1;   ///< g
  };

  /// `error` is the RMS of the differences to be expected, as a share of the wave's.
  WaveMatch(const Beat& measured, double error);

  /// K. A model's harmonics must reach it.
  [[nodiscard]] std::size_t highest() const { return measured_.size() - 1; }

  [[nodiscard]] double mean() const { return measured_[0].real(); }

  /// A of A² = 2·Σ|y_k|², for k from 1 to K.
  [[nodiscard]] double amplitude(const Harmonics& wave) const;
  [[nodiscard]] double amplitude() const { return amplitude(measured_); }

  [[nodiscard]] Alignment align(const Harmonics& model) const;

  /// Appends the real and imaginary parts of (g·m_k·e^(ikφ) − y_k)/σ_k. Two of their degrees of freedom are spent.
  void add_residuals(const Harmonics& model, std::vector<double>& residuals) const;

  /// The RMS of the differences that are left, over A.
  [[nodiscard]] double misfit(const Harmonics& model) const;

 private:
  [[nodiscard]] Harmonics differences(const Harmonics& model) const;

  Harmonics measured_;
  std::vector<double> sigma_;
};

/// g·m_k·e^(ikφ).
Harmonics aligned(Harmonics model, WaveMatch::Alignment alignment);

}  // namespace pulsemill::simulation::fit
