#include "simulation/fit/wave_match.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "simulation/fit/problem.hpp"

namespace pulsemill::simulation::fit {
namespace {

constexpr double highest_frequency = 12;  // Hz
constexpr double error_corner = 3;        // Hz; the model's own error is mostly slower
constexpr std::size_t fewest_harmonics = 4, trial_shifts = 128, newton_steps = 3;

/// Σ k^power·c_k·e^(ikφ), for k from 1.
std::complex<double> weighted_sum(const Harmonics& c, double shift, int power) {
  const std::complex<double> turn = std::polar(1.0, shift);
  std::complex<double> sum;
  for (std::size_t k = c.size(); k-- > 1;) sum = (sum + c[k] * (power == 0 ? 1.0 : std::pow(k, power))) * turn;
  return sum;
}

/// The φ at which f = Re Σ c_k·e^(ikφ) is greatest.
double best_shift(const Harmonics& c) {
  constexpr double spacing = 2 * std::numbers::pi / trial_shifts;
  double shift = 0, best = -HUGE_VAL;
  for (std::size_t n = 0; n < trial_shifts; ++n) {
    if (const double f = weighted_sum(c, n * spacing, 0).real(); f > best) {
      best = f;
      shift = n * spacing;
    }
  }
  for (std::size_t step = 0; step < newton_steps; ++step) {
    const double slope = -weighted_sum(c, shift, 1).imag(), curvature = -weighted_sum(c, shift, 2).real();
    if (curvature < 0) shift -= std::clamp(slope / curvature, -spacing, spacing);
  }
  return shift;
}

}  // namespace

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

// σ_k = error·A·√(v_k/(4·Σv)), with v_k = 1/(1 + (k/(3 Hz·T))²)
WaveMatch::WaveMatch(const Beat& measured, double error)
    : measured_(harmonics_of(
          measured.samples, std::max(fewest_harmonics, static_cast<std::size_t>(highest_frequency * measured.period)))),
      sigma_(measured_.size()) {
  const auto share = [&](std::size_t k) { return 1 / (1 + std::pow(k / (error_corner * measured.period), 2)); };
  double total = 0;
  for (std::size_t k = 1; k <= highest(); ++k) total += share(k);
  for (std::size_t k = 1; k <= highest(); ++k) sigma_[k] = error * amplitude() * std::sqrt(share(k) / (4 * total));
}

double WaveMatch::amplitude(const Harmonics& wave) const {
  double power = 0;
  for (std::size_t k = 1; k <= highest(); ++k) power += 2 * std::norm(wave[k]);
  return std::sqrt(power);
}

// With c_k = conj(y_k)·m_k/σ_k², φ maximises Re Σ c_k·e^(ikφ), and g is that over Σ|m_k|²/σ_k².
WaveMatch::Alignment WaveMatch::align(const Harmonics& model) const {
  Harmonics products(measured_.size());
  double power = 0;
  for (std::size_t k = 1; k <= highest(); ++k) {
    products[k] = std::conj(measured_[k]) * model[k] / (sigma_[k] * sigma_[k]);
    power += std::norm(model[k] / sigma_[k]);
  }
  const double shift = best_shift(products);
  return {shift, weighted_sum(products, shift, 0).real() / power};
}

Harmonics WaveMatch::differences(const Harmonics& model) const {
  Harmonics result = aligned({model.begin(), model.begin() + std::ssize(measured_)}, align(model));
  for (std::size_t k = 1; k <= highest(); ++k) result[k] -= measured_[k];
  return result;
}

void WaveMatch::add_residuals(const Harmonics& model, std::vector<double>& residuals) const {
  const Harmonics difference = differences(model);
  for (std::size_t k = 1; k <= highest(); ++k) {
    residuals.push_back(difference[k].real() / sigma_[k]);
    residuals.push_back(difference[k].imag() / sigma_[k]);
  }
}

double WaveMatch::misfit(const Harmonics& model) const { return amplitude(differences(model)) / amplitude(); }

Harmonics aligned(Harmonics model, WaveMatch::Alignment alignment) {
  for (std::size_t k = 1; k < model.size(); ++k) model[k] *= alignment.gain * std::polar(1.0, k * alignment.shift);
  return model;
}

}  // namespace pulsemill::simulation::fit
