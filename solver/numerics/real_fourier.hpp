#pragma once

#include <complex>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

struct fftw_plan_s;

namespace pulsemill::solver {

/// Harmonics 0 to N/2 of N real samples.
using Spectrum = std::vector<std::complex<double>>;

/// The discrete Fourier transform of one length, whatever its factors, and its inverse, in double precision.
class RealFourier {
 public:
  explicit RealFourier(std::size_t samples);

  Spectrum forward(std::span<const double> wave);
  std::vector<double> inverse(const Spectrum& spectrum);

 private:
  using Plan = std::unique_ptr<fftw_plan_s, void (*)(fftw_plan_s*)>;

  std::vector<double> wave_;
  Spectrum spectrum_;
  Plan forward_;
  Plan inverse_;
};

}  // namespace pulsemill::solver
