#include "solver/lumped/lumped_solution.hpp"

#include <cmath>
#include <numeric>

#include "solver/model/failure.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::solver {
namespace {

// The trapezoid sum is off by (step/τ)²/12: under 0.1 % at this many samples to a time constant.
constexpr double fewest_samples_in_tau = 10;

/// The beat's samples at n/sample_rate over two periods, from samples that divide one period evenly.
Wave on_sample_clock(const Wave& beat, const Windkessel& windkessel, const Inflow& inflow, double sample_rate) {
  const std::size_t samples = beat.flow.size() - 1;
  std::vector<double> times(samples + 1);
  std::vector<double> chamber(samples + 1);  // P − Z0·Q, which is smooth where the flow has corners
  for (std::size_t n = 0; n <= samples; ++n) {
    times[n] = inflow.period * n / samples;
    chamber[n] = beat.pressure[n] - windkessel.impedance * beat.flow[n];
  }
  const Curve curve = Curve::spline(std::move(times), chamber);
  Wave wave;
  for (std::size_t n = 0; n < 2 * samples; ++n) {
    const double time = std::fmod(n / sample_rate, inflow.period);
    wave.flow.push_back(inflow.flow(time));
    wave.pressure.push_back(curve(time) + windkessel.impedance * wave.flow.back());
  }
  return wave;
}

}  // namespace

LumpedSolution::LumpedSolution(const Windkessel& windkessel, const Network& network, const Inflow& inflow,
                               double sample_rate)
    : period_(inflow.period), sample_rate_(sample_rate), beat_samples_(std::lround(inflow.period * sample_rate)) {
  if (!(windkessel.impedance >= 0 && windkessel.impedance < windkessel.total_resistance)) {
    throw SubjectFailure("the Windkessel's impedance is not between 0 and its total resistance");
  }
  if (!(time_constant(windkessel) * sample_rate >= fewest_samples_in_tau) || beat_samples_ < 2) {
    throw SubjectFailure("the Windkessel's time constant or period is too short for the sample rate");
  }

  for (std::size_t n = 0; n <= beat_samples_; ++n) wave_.flow.push_back(inflow.flow(period_ * n / beat_samples_));
  wave_.pressure = windkessel_pressure(windkessel, wave_.flow, period_);

  const auto beat_mean = [&](const std::vector<double>& x) {
    return std::accumulate(x.begin() + 1, x.end(), 0.0) / beat_samples_;
  };
  const double outflow = (beat_mean(wave_.pressure) - windkessel.outflow_pressure) / windkessel.total_resistance;
  diagnostics_.method = Method::closed_form;
  diagnostics_.mass_balance = outflow / beat_mean(wave_.flow) - 1;

  if (std::abs(period_ * sample_rate - beat_samples_) < 1e-6) {  // the period is a whole number of samples
    wave_.flow.pop_back();
    wave_.pressure.pop_back();
  } else {
    wave_ = on_sample_clock(wave_, windkessel, inflow, sample_rate);
  }
  wave_.area.assign(wave_.flow.size(), lumen_area(network.segments.at(0).wall(0)));
}

}  // namespace pulsemill::solver
