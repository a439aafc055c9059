#include "population/body/port_wave.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace pulsemill::population {

namespace {

std::array<double, 3> parts_of(double flow, double direction) {
  return {flow, std::abs(flow), direction * flow < 0 ? flow : 0};
}

}  // namespace

std::pair<std::size_t, double> phase_at(const PhaseStarts& starts, double time) {
  std::size_t i = 0;
  while (i + 2 < starts.size() && time >= starts[i + 1]) ++i;
  const double length = starts[i + 1] - starts[i];
  return {i, length > 0 ? std::clamp((time - starts[i]) / length, 0.0, 1.0) : 0};
}

PortWave::PortWave(solver::Inflow wave, Kind kind)
    : wave_(std::make_shared<solver::Inflow>(std::move(wave))), kind_(kind) {
  if (kind != Kind::flow) return;
  direction_ = std::copysign(1.0, solver::mean_flow(*wave_));
  integrals_.resize(wave_intervals + 1);
  Means before = parts_of(wave_->flow(0), direction_);
  for (std::size_t n = 1; n <= wave_intervals; ++n) {
    const Means now = parts_of(wave_->flow(n * (wave_->period / wave_intervals)), direction_);
    for (std::size_t k = 0; k < now.size(); ++k) {
      integrals_[n][k] = integrals_[n - 1][k] + (before[k] + now[k]) / 2 / wave_intervals;
    }
    before = now;
  }
}

/// Between two fractions of the period.
PortWave::Means PortWave::means_between(double first, double last) const {
  Means means = parts_of(wave_->flow(first * wave_->period), direction_);
  for (std::size_t k = 0; k < means.size() && last - first > 0.5 / wave_intervals; ++k) {
    const auto integral = [&](double fraction) {
      const std::size_t n = std::min<std::size_t>(fraction * wave_intervals, wave_intervals - 1);
      return std::lerp(integrals_[n][k], integrals_[n + 1][k], fraction * wave_intervals - n);
    };
    means[k] = (integral(last) - integral(first)) / (last - first);
  }
  return means;
}

std::function<double(double)> PortWave::stretched(double period) const {
  return [wave = wave_, period](double time) { return wave->flow(time * wave->period / period); };
}

std::function<double(double)> PortWave::following(const BeatChange& change) const {
  if (kind_ == Kind::constant) return wave_->flow;
  const double period = change.from.back();
  const auto given = [wave = wave_, from = change.from, period](std::size_t phase, double fraction) {
    return wave->flow(std::lerp(from[phase], from[phase + 1], fraction) / period * wave->period);
  };
  if (kind_ == Kind::pressure) {
    return [given, to = change.to, strength = change.strength, rest = wave_->flow(0)](double time) {
      return rest + strength * (std::apply(given, phase_at(to, time)) - rest);
    };
  }

  double lacking = 0, size = 0, reverse_gain = 0;  // m³, m³, and the factor on `change.reverse`
  for (std::size_t i = 0; i + 1 < change.from.size(); ++i) {
    const auto [mean, mean_size, backward] = means_between(change.from[i] / period, change.from[i + 1] / period);
    const double before = change.from[i + 1] - change.from[i], after = change.to[i + 1] - change.to[i];
    lacking += mean * (change.strength * before - change.gain * after);
    size += mean_size * after;
    if (const double first_backward = change.reverse_before * change.reverse_mean;
        i == reverse_phase && first_backward < 0) {
      reverse_gain = backward / first_backward * (change.reverse_after - change.gain * change.reverse_before);
      lacking -= reverse_gain * change.reverse_mean * after;
    }
  }
  return [given, change, reverse_gain, lambda = size > 0 ? lacking / size : 0](double time) {
    const auto [phase, fraction] = phase_at(change.to, time);
    const double flow = given(phase, fraction);
    const double reverse = phase == reverse_phase && reverse_gain != 0 ? reverse_gain * change.reverse(fraction) : 0;
    return change.gain * flow + reverse + lambda * std::abs(flow);
  };
}

}  // namespace pulsemill::population
