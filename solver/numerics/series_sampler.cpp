#include "solver/numerics/series_sampler.hpp"

#include <algorithm>
#include <numbers>

#include "solver/numerics/signal_pair.hpp"

namespace pulsemill::solver {
namespace {

void convolve(std::span<const FloatBlock> harmonics, std::span<const FloatBlock> chirp,
              std::span<const FloatBlock> kernel, double offset, Fourier& fourier, std::span<double> result) {
  vectorised([&] {
    std::complex<float>*const samples = fourier.samples(), *const spectrum = fourier.spectrum();
    for (std::size_t b = 0; b < kernel.size(); ++b) {
      store_block(samples + b * lanes, b < harmonics.size() ? harmonics[b] * chirp[b] : FloatBlock{});
    }
    samples[0] = 0;  // the mean is added in double precision
    fourier.to_spectrum();
    for (std::size_t b = 0; b < kernel.size(); ++b) {
      store_block(spectrum + b * lanes, load_block(spectrum + b * lanes) * kernel[b]);
    }
    fourier.to_samples();
    const double mean = offset + harmonics[0].re[0];
    for (std::size_t n = 0; n < result.size(); n += lanes) {
      const Doubles values = mean + widen(load_block(samples + n) * chirp[n / lanes]).re;
      std::memcpy(&result[n], &values, sizeof values);
    }
  });
}

}  // namespace

void SeriesSampler::prepare(int blocks, int samples, double spacing, FourierPlans& plans) {
  const int harmonics = blocks * lanes;
  samples_ = samples;
  fourier_ = &plans.of_length(fast_length(harmonics + samples));
  const int length = fourier_->length();
  std::complex<float>* const kernel = fourier_->samples();
  std::fill_n(kernel, length, 0);
  chirp_.assign(length / lanes, {});

  // chirp[n] = exp(iπ·spacing·n²), from (n + 1)² = n² + (2n + 1)
  std::complex<double> chirp = 1, step = std::polar(1.0, std::numbers::pi * spacing);
  const std::complex<double> turn = step * step;
  for (int n = 0; n < std::max(samples, harmonics); ++n, chirp *= step, step *= turn) {
    chirp_[n / lanes].re[n % lanes] = chirp.real();
    chirp_[n / lanes].im[n % lanes] = chirp.imag();
    if (n < samples) kernel[n] = std::conj(chirp);
    if (n > 0 && n < harmonics) kernel[length - n] = std::conj(chirp);
  }
  fourier_->to_spectrum();
  kernel_.resize(length / lanes);
  for (int b = 0; b < length / lanes; ++b) kernel_[b] = (2.0F / length) * load_block(fourier_->spectrum() + b * lanes);
}

std::vector<double> SeriesSampler::sample(std::span<const FloatBlock> harmonics, double offset) const {
  std::vector<double> result((samples_ + lanes - 1) / lanes * lanes);
  convolve(harmonics, chirp_, kernel_, offset, *fourier_, result);
  result.resize(samples_);
  return result;
}

}  // namespace pulsemill::solver
