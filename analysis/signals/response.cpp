#include "analysis/signals/response.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace pulsemill::analysis {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

/// y_n = a·y_(n−1) + b·(x_n + x_(n−1)), which is τ·dy/dt + y = x by the trapezium rule. τ is in samples.
std::vector<double> lagged(const std::vector<double>& x, double tau, std::size_t period) {
  const double b = 1 / (1 + 2 * tau), a = 1 - 2 * b;
  std::vector<double> y(x.size());
  const auto run = [&](double last, std::size_t samples) {
    double before = x[period - 1];
    for (std::size_t n = 0; n < samples; ++n) y[n] = last = a * last + b * (x[n] + std::exchange(before, x[n]));
    return last;
  };
  // A period turns the state s into aᴺ·s + what it makes of 0, and the periodic state is the one that stays.
  run(run(0, period) / (1 - std::pow(a, period)), x.size());
  return y;
}

}  // namespace

std::complex<double> Response::at(double frequency) const {
  const std::complex<double> i_f(0, frequency);
  std::complex<double> gain = 1.0 / (1.0 + two_pi * lag * i_f);
  if (high_pass > 0) gain *= i_f / (high_pass + i_f);
  if (low_pass > 0) gain /= 1.0 + i_f / low_pass;
  return gain;
}

std::vector<double> ResponseFilter::of_beat(std::span<const double> beat, double period, const Response& response) {
  solver::RealFourier& fourier = transforms_.try_emplace(beat.size(), beat.size()).first->second;
  solver::Spectrum harmonics = fourier.forward(beat);
  for (std::size_t k = 0; k < harmonics.size(); ++k) harmonics[k] *= response.at(k / period);
  return fourier.inverse(harmonics);
}

std::vector<double> ResponseFilter::of_recording(std::span<const double> signal, double rate,
                                                 std::size_t repeating_samples, const Response& response) {
  const std::size_t period = std::clamp<std::size_t>(repeating_samples, 1, signal.size());
  std::vector<double> x(signal.begin(), signal.end());
  if (response.lag > 0) x = lagged(x, response.lag * rate, period);
  if (response.low_pass > 0) x = lagged(x, rate / (two_pi * response.low_pass), period);
  if (response.high_pass > 0) {
    const std::vector<double> slow = lagged(x, rate / (two_pi * response.high_pass), period);
    for (std::size_t n = 0; n < x.size(); ++n) x[n] -= slow[n];
  }
  return x;
}

}  // namespace pulsemill::analysis
