#pragma once

#include <complex>
#include <map>
#include <memory>

#include "solver/numerics/lane_fourier.hpp"

struct fftwf_plan_s;

namespace pulsemill::solver {

/// The least length of at least `length` that is a multiple of 16 and that FFTW transforms quickly.
int fast_length(int length);

/// Single-precision complex transforms of one length, with their buffers. Neither direction is normalised.
/// Plans are estimated, never measured, so that every process gets the same bits.
class Fourier {
 public:
  explicit Fourier(int length);

  [[nodiscard]] int length() const { return length_; }
  std::complex<float>* samples() { return samples_.get(); }
  std::complex<float>* spectrum() { return spectrum_.get(); }

  void to_samples();   ///< x[n] = Σ X[k]·exp(2πikn/length)
  void to_spectrum();  ///< X[k] = Σ x[n]·exp(−2πikn/length)

 private:
  struct Release {
    void operator()(std::complex<float>* buffer) const;
    void operator()(fftwf_plan_s* plan) const;
  };

  int length_;
  std::unique_ptr<std::complex<float>, Release> samples_, spectrum_;
  std::unique_ptr<fftwf_plan_s, Release> inverse_, forward_;
};

/// Plans each length once.
class FourierPlans {
 public:
  Fourier& of_length(int length) { return plans_.try_emplace(length, length).first->second; }
  const LaneFourier& for_lanes(int length) { return lane_plans_.try_emplace(length, length).first->second; }

 private:
  std::map<int, Fourier> plans_;
  std::map<int, LaneFourier> lane_plans_;
};

/// Block b of the harmonics of the real signal in `samples()`, after `to_spectrum()`.
FloatBlock real_harmonics(Fourier& fourier, int block);

}  // namespace pulsemill::solver
