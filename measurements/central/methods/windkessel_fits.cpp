#include "measurements/central/methods/windkessel_fits.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <numbers>

#include "measurements/central/methods/simplex.hpp"
#include "solver/model/failure.hpp"
#include "solver/numerics/real_fourier.hpp"

namespace pulsemill::measurements::central {
namespace {

/// The search's cost. The model is P_out + Z0·Q + R·(Q smoothed by 1/(1 + iωτ)), so only a new τ costs a transform.
class SearchCost {
 public:
  enum Part : std::uint8_t { impedance, resistance, compliance, outflow_pressure };

  /// Z0, R, C_T and P_out; and how often τ = R·C_T has been raised and lowered, which names its smoothed flow.
  struct Point {
    std::array<double, 4> values{};
    std::pair<int, int> tau_steps;
  };

  SearchCost(const Beat& pressure, const Beat& flow)
      : pressure_(pressure.open()),
        flow_(flow.open()),
        base_frequency_(2 * std::numbers::pi / flow.period),
        fourier_(flow_.size()),
        spectrum_(fourier_.forward(flow_)) {}

  double operator()(const Point& point) {
    const auto& [z, r, c, p_out] = point.values;
    const std::vector<double>& smoothed = smoothed_flow(point.tau_steps, r * c);
    double sum = 0;
    for (std::size_t n = 0; n < flow_.size(); ++n)
      sum += std::abs(p_out + z * flow_[n] + r * smoothed[n] - pressure_[n]);
    return sum / flow_.size();
  }

 private:
  const std::vector<double>& smoothed_flow(std::pair<int, int> name, double tau) {
    if (smoothed_.size() > 16) smoothed_.clear();
    std::vector<double>& wave = smoothed_[name];
    if (wave.empty()) {
      solver::Spectrum filtered(spectrum_.size());
      for (std::size_t k = 0; k < filtered.size(); ++k) {
        const double x = k * base_frequency_ * tau;
        filtered[k] = (spectrum_[k] + x * std::complex(spectrum_[k].imag(), -spectrum_[k].real())) / (1 + x * x);
      }
      wave = fourier_.inverse(filtered);
    }
    return wave;
  }

  std::span<const double> pressure_, flow_;
  double base_frequency_;
  solver::RealFourier fourier_;
  solver::Spectrum spectrum_;
  std::map<std::pair<int, int>, std::vector<double>> smoothed_;
};

SearchCost::Point stepped(SearchCost::Point point, std::size_t part, bool up) {
  point.values[part] *= up ? 1.01 : 0.99;
  if (part == SearchCost::resistance || part == SearchCost::compliance) {
    ++(up ? point.tau_steps.first : point.tau_steps.second);
  }
  return point;
}

}  // namespace

Decay fit_decay(const Beat& pressure, double start, Decay held) {
  const auto tail = std::span(pressure.samples).subspan(pressure.index(start));
  if (tail.size() < 4) throw solver::SubjectFailure("diastole has too few samples to fit its decay");

  // The unknowns are P1, then those of P_out and τ that are not held.
  const bool free_asymptote = std::isnan(held.asymptote), free_time = std::isnan(held.time_constant);
  std::vector<double> guess{tail.front()};
  if (free_asymptote) guess.push_back(pressure.min() / 2);
  if (free_time) guess.push_back(1);
  const auto decay_of = [&](std::span<const double> x) {
    return Decay{free_asymptote ? x[1] : held.asymptote, free_time ? x.back() : held.time_constant};
  };

  const auto mean_error = [&](std::span<const double> x) {
    const Decay decay = decay_of(x);
    const double ratio = std::exp(-pressure.step() / decay.time_constant);
    double excess = x[0] - decay.asymptote;
    double sum = 0;
    for (const double measured : tail) {
      sum += std::abs(decay.asymptote + excess - measured);
      excess *= ratio;
    }
    return sum / tail.size();
  };
  return decay_of(minimise(mean_error, guess, 1e-6));  // Pa
}

solver::Windkessel search_windkessel(const Beat& pressure, const Beat& flow, const solver::Windkessel& start) {
  const auto [fine_pressure, fine_flow] = on_same_samples(pressure, flow);
  SearchCost cost(fine_pressure, fine_flow);
  SearchCost::Point best{
      {start.impedance, start.total_resistance - start.impedance, start.compliance, start.outflow_pressure}};
  double lowest = cost(best);
  for (int round = 0; round < 10'000; ++round) {
    const SearchCost::Point from = best;
    const double before = lowest;
    for (std::size_t part = 0; part < from.values.size(); ++part) {
      for (const bool up : {true, false}) {
        const SearchCost::Point trial = stepped(from, part, up);
        if (const double value = cost(trial); value < lowest) {
          lowest = value;
          best = trial;
        }
      }
    }
    if (!(before - lowest > 0.001 * before)) break;
  }
  const auto& [z, r, c, p_out] = best.values;
  return {z, z + r, c, p_out};
}

solver::Windkessel fit_windkessel(const Beat& pressure, const Beat& flow, const solver::Windkessel& start) {
  const auto windkessel_of = [&](std::span<const double> x) {
    return solver::Windkessel{x[0], start.total_resistance, x[1], start.outflow_pressure};
  };
  const auto mean_square = [&](std::span<const double> x) {
    // Another first pressure adds a free decay to the periodic beat.
    const Beat repeating = windkessel_beat(windkessel_of(x), flow);
    const double ratio = std::exp(-flow.step() / solver::time_constant(windkessel_of(x)));
    double offset = pressure[0] - repeating[0];
    double sum = 0;
    for (std::size_t n = 0; n < flow.size(); ++n, offset *= ratio)
      sum += std::pow(repeating[n] + offset - pressure[n], 2);
    return sum / flow.size();
  };
  return windkessel_of(minimise(mean_square, {start.impedance, start.compliance}, 1e-6));  // Pa²
}

}  // namespace pulsemill::measurements::central
