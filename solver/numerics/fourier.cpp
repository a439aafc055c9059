#include "solver/numerics/fourier.hpp"

#include <fftw3.h>

#include <algorithm>
#include <new>
#include <stdexcept>

#include "solver/numerics/planner_lock.hpp"

namespace pulsemill::solver {
namespace {

std::complex<float>* allocate(int length) {
  const int padded = length + lanes;  // block access runs one entry past the end
  auto* buffer = reinterpret_cast<std::complex<float>*>(fftwf_alloc_complex(padded));
  if (buffer == nullptr) throw std::bad_alloc();
  std::fill_n(buffer, padded, 0);
  return buffer;
}

fftwf_plan plan(int length, std::complex<float>* from, std::complex<float>* to, int sign) {
  const FreshPlanner planner;
  fftwf_plan made = fftwf_plan_dft_1d(length, reinterpret_cast<fftwf_complex*>(from),
                                      reinterpret_cast<fftwf_complex*>(to), sign, FFTW_ESTIMATE);
  if (made == nullptr) throw std::runtime_error("FFTW cannot plan a transform");
  return made;
}

}  // namespace

int fast_length(int length) {
  for (int sixteens = std::max(1, (length + 15) / 16);; ++sixteens) {
    int odd_part = sixteens;
    while (odd_part % 2 == 0) odd_part /= 2;
    if (odd_part <= 5 || sixteens == 9 || sixteens == 15) return 16 * sixteens;
  }
}

void Fourier::Release::operator()(std::complex<float>* buffer) const { fftwf_free(buffer); }
void Fourier::Release::operator()(fftwf_plan_s* plan) const {
  const auto lock = lock_planner();
  fftwf_destroy_plan(plan);
}

Fourier::Fourier(int length)
    : length_(length),
      samples_(allocate(length)),
      spectrum_(allocate(length)),
      inverse_(plan(length, spectrum(), samples(), FFTW_BACKWARD)),
      forward_(plan(length, samples(), spectrum(), FFTW_FORWARD)) {}

void Fourier::to_samples() { fftwf_execute(inverse_.get()); }
void Fourier::to_spectrum() { fftwf_execute(forward_.get()); }

FloatBlock real_harmonics(Fourier& fourier, int block) {
  FloatBlock harmonics;
  for (int lane = 0; lane < lanes; ++lane) {
    harmonics.re[lane] = fourier.spectrum()[block * lanes + lane].real();
    harmonics.im[lane] = fourier.spectrum()[block * lanes + lane].imag();
  }
  return (1.0F / fourier.length()) * harmonics;
}

}  // namespace pulsemill::solver
