#include "solver/transient/window.hpp"

#include <numbers>

namespace pulsemill::solver {
namespace {

/// sin²(πx) from x = 0 to 1, and 0 elsewhere.
double hump(double x) {
  const double sine = x > 0 && x < 1 ? std::sin(std::numbers::pi * x) : 0;
  return sine * sine;
}

/// What a Windkessel still holds at `to` of the flow since `from`: ∫ Q(t)·exp((t − to)/τ) dt.
double retained(const auto& flow, double from, double to, double time_constant, double step) {
  const long count = std::lround(std::ceil((to - from) / step));
  const double width = (to - from) / count, decay = std::exp(-width / time_constant);
  double volume = 0;
  for (long n = 0; n < count; ++n) volume = volume * decay + flow(from + (n + 0.5) * width) * width;
  return volume * std::sqrt(decay);
}

/// The wave of the window's period, from that of the recording.
std::function<double(double)> closed(const Window& window, const std::function<double(double)>& wave) {
  const double open = window.end - window.start, period = open + window.closing, fade = window.closing / 16;
  return [=](double time) {
    if (time <= open) return wave(window.start + time);
    const double after = time - open, past = wave(window.start + time - period), last = window.end - 1e-9;
    if (after >= fade) return past;
    // Turned about the end, so that the slope carries on even where the recording stops in mid-beat.
    return std::lerp(past, 2 * wave(last) - wave(last - after), hump((1 + after / fade) / 2));
  };
}

}  // namespace

Inflow inflow_of(const Window& window, const BeatSequence& sequence, double time_constant) {
  const double open = window.end - window.start, period = open + window.closing;
  const Inflow& first = sequence.beats().front();
  Inflow inflow{.period = period, .flow = closed(window, std::cref(sequence)), .heart = first.heart};
  for (std::size_t i = 0; i < first.port_waves.size(); ++i) {
    inflow.port_waves.push_back(closed(window, [&sequence, i](double time) { return sequence.port_wave(i, time); }));
  }
  if (inflow.heart) {
    const auto wave = closed(window, [&sequence](double time) { return sequence.elastance(time); });
    inflow.heart->elastance = [period, wave, least = inflow.heart->elastance(0)](double time) {
      return time < period ? std::max(wave(time), least) : least;
    };
  }
  if (inflow.heart || !inflow.port_waves.empty()) return inflow;

  const auto stroke = [=](double time) { return hump((time - open) / window.closing); };

  // A period that leaves V in an empty Windkessel leaves V/(1 − exp(−T/τ)) once it has always repeated.
  const double step = window.closing / 128;
  const double wanted = retained(sequence, window.start - 10 * time_constant, window.start, time_constant, step) *
                        -std::expm1(-period / time_constant);
  const double height = (wanted - retained(inflow.flow, 0, period, time_constant, step)) /
                        retained(stroke, open, period, time_constant, step);
  return {period, [=, flow = inflow.flow](double time) { return flow(time) + height * stroke(time); }};
}

}  // namespace pulsemill::solver
