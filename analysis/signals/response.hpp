#pragma once

#include <complex>
#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "analysis/signals/signals.hpp"
#include "solver/numerics/real_fourier.hpp"

namespace pulsemill::analysis {

/// The frequency response of tissue and a device, in three causal stages of first order:
///
///   H(f) = 1/(1 + 2πi·f·τ) · i·f/(f_h + i·f) · 1/(1 + i·f/f_l)
///
/// The first is a viscoelastic tissue, τ·dV/dt + V = C·P, and the others are a band-pass. A stage at 0 is left out.
struct Response {
  double lag = 0;        ///< τ, s
  double high_pass = 0;  ///< f_h, Hz
  double low_pass = 0;   ///< f_l, Hz

  /// At a frequency of 0 or more, Hz.
  [[nodiscard]] std::complex<double> at(double frequency) const;
};

/// A signal that is made from another through a response.
struct FilteredSignal {
  Signal source = Signal::pressure;
  Response response;
  bool is_ppg = false;  ///< which is scaled to 0…1
};

/// Applies responses. Keep one for many signals.
class ResponseFilter {
 public:
  /// Multiplies the harmonics of one periodic beat, which lasts `period`, s.
  std::vector<double> of_beat(std::span<const double> beat, double period, const Response& response);

  /// By the bilinear transform, from the state that it would be in if the first samples had always repeated.
  static std::vector<double> of_recording(std::span<const double> signal, double rate, std::size_t repeating_samples,
                                          const Response& response);

 private:
  std::map<std::size_t, solver::RealFourier> transforms_;  // by length
};

}  // namespace pulsemill::analysis
