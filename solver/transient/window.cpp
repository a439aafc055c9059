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

}  // namespace

Inflow inflow_of(const Window& window, const BeatSequence& sequence, double time_constant) {
  const double open = window.end - window.start, period = open + window.closing, fade = window.closing / 16;
  const auto faded = [=, &sequence](double time) {
    if (time <= open) return sequence(window.start + time);
    if (const double after = time - open; after < fade) {
      // Turned about the end, so that the slope carries on even where the recording stops in mid-beat.
      const double last = window.end - 1e-9;
      return (2 * sequence(last) - sequence(last - after)) * hump((1 + after / fade) / 2);
    }
    const double before = period - time;
    return before < fade ? sequence(window.start - before) * hump((1 + before / fade) / 2) : 0;
  };
  const auto stroke = [=](double time) { return hump((time - open) / window.closing); };

  // A period that leaves V in an empty Windkessel leaves V/(1 − exp(−T/τ)) once it has always repeated.
  const double step = window.closing / 128;
  const double wanted = retained(sequence, window.start - 10 * time_constant, window.start, time_constant, step) *
                        -std::expm1(-period / time_constant);
  const double height =
      (wanted - retained(faded, 0, period, time_constant, step)) / retained(stroke, open, period, time_constant, step);
  return {period, [=](double time) { return faded(time) + height * stroke(time); }};
}

}  // namespace pulsemill::solver
