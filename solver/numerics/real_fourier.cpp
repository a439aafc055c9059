#include "solver/numerics/real_fourier.hpp"

#include <fftw3.h>

#include <algorithm>
#include <stdexcept>

#include "solver/numerics/planner_lock.hpp"

namespace pulsemill::solver {
namespace {

// Neither timing nor where the arrays happen to lie may choose the plan, or the last bits would vary between runs.
constexpr unsigned repeatable = FFTW_ESTIMATE | FFTW_UNALIGNED;

fftw_complex* raw(Spectrum& spectrum) { return reinterpret_cast<fftw_complex*>(spectrum.data()); }

void destroy(fftw_plan plan) {
  const auto lock = lock_planner();
  fftw_destroy_plan(plan);
}

}  // namespace

RealFourier::RealFourier(std::size_t samples)
    : wave_(samples), spectrum_(samples / 2 + 1), forward_(nullptr, destroy), inverse_(nullptr, destroy) {
  const FreshPlanner planner;
  forward_.reset(fftw_plan_dft_r2c_1d(samples, wave_.data(), raw(spectrum_), repeatable));
  inverse_.reset(fftw_plan_dft_c2r_1d(samples, raw(spectrum_), wave_.data(), repeatable));
  if (!forward_ || !inverse_) throw std::runtime_error("FFTW could not plan a transform");
}

Spectrum RealFourier::forward(std::span<const double> wave) {
  std::ranges::copy(wave, wave_.begin());
  fftw_execute(forward_.get());
  return spectrum_;
}

std::vector<double> RealFourier::inverse(const Spectrum& spectrum) {
  std::ranges::transform(spectrum, spectrum_.begin(), [scale = 1.0 / wave_.size()](auto x) { return x * scale; });
  fftw_execute(inverse_.get());
  return wave_;
}

}  // namespace pulsemill::solver
