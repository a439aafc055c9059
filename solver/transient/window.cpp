#include "solver/transient/window.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "solver/numerics/interpolation.hpp"

namespace pulsemill::solver {
namespace {

/// sin²(πx) from x = 0 to 1, and 0 elsewhere.
double hump(double x) {
  const double sine = x > 0 && x < 1 ? std::sin(std::numbers::pi * x) : 0;
  return sine * sine;
}

/// A quantity in the window's period: its own value at first, and then on a smooth way back to what came before.
template <class Value>
auto in_window(const Window& window, double time, const Value& at, const auto& blend) {
  const double after = time - (window.end - window.start);
  if (after <= 0) return at(window.start + time);
  return blend(at(window.end), at(window.start - window.closing + after), hump(after / window.closing / 2));
}

/// The wave of the window's period, from that of the whole simulation.
std::function<double(double)> closed(const Window& window, const std::function<double(double)>& wave) {
  const double open = window.end - window.start, period = open + window.closing, fade = window.closing / 16;
  return [=](double time) {
    if (time <= open) return wave(window.start + time);
    const double after = time - open, past = wave(window.start + time - period), last = window.end - 1e-9;
    if (after >= fade) return past;
    // Reflected about the end point, so that the slope carries on even where the simulation stops in mid-beat.
    return std::lerp(past, 2 * wave(last) - wave(last - after), hump((1 + after / fade) / 2));
  };
}

}  // namespace

double Reservoir::retained(const std::function<double(double)>& flow, double from, double to, double step) const {
  const long count = std::lround(std::ceil((to - from) / step));
  const double width = (to - from) / count;
  double volume = 0, tau = NAN, decay = 0;
  for (long n = 0; n < count; ++n) {
    const double time = from + (n + 0.5) * width;
    if (const double now = time_constant(time); now != tau) {
      tau = now;
      decay = std::exp(-width / tau);
    }
    volume = volume * decay + flow(time) * width;
  }
  return volume * std::sqrt(decay);
}

double Reservoir::drained(double to) const {
  constexpr int instants = 64;
  double rate = 0;  // as a multiple of that at time 0
  for (int n = 0; n < instants; ++n) rate += time_constant(0) / time_constant((n + 0.5) * to / instants) / instants;
  return -std::expm1(-to * rate / time_constant(0));
}

Reservoir reservoir_of(const Mesh& mesh, const std::vector<double>& pressures, const Protocol& protocol, double beat) {
  const LumpedLoad load = lumped_load(mesh, pressures);
  if (protocol.outlet_changes.empty()) {
    return {[tau = std::max(load.resistance * load.compliance, beat / 10)](double /*time*/) { return tau; }};
  }
  double constant = 1 / load.resistance;
  for (const OutletChange& change : protocol.outlet_changes)
    constant -= 1 / steady_resistance(mesh.terminals[change.outlet].outlet);
  std::vector<double> times, taus;
  for (double time = 0; time < protocol.duration() + 2 * beat; time += beat / 2) {
    double conductance = constant;
    for (const OutletChange& change : protocol.outlet_changes) conductance += 1 / change.at(time).total();
    times.push_back(time);
    taus.push_back(std::max(load.compliance / conductance, beat / 10));
  }
  return {[curve = Curve::linear(times, taus)](double time) { return curve(std::max(time, 0.0)); }};
}

Inflow inflow_of(const Window& window, const BeatSequence& sequence, const Reservoir& reservoir) {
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
  const Reservoir own{[&](double time) {
    return in_window(window, time, reservoir.time_constant,
                     [](double a, double b, double share) { return std::lerp(a, b, share); });
  }};
  const double past = window.start - 10 * reservoir.time_constant(window.start);
  const double wanted = reservoir.retained(std::cref(sequence), past, window.start, step) * own.drained(period);
  const double height =
      (wanted - own.retained(inflow.flow, 0, period, step)) / own.retained(stroke, open, period, step);
  return {period, [=, flow = inflow.flow](double time) { return flow(time) + height * stroke(time); }};
}

std::vector<ChangingOutlets::Change> changes_in(const Window& window, const Protocol& protocol, Mesh& mesh) {
  std::vector<ChangingOutlets::Change> changes;
  for (const OutletChange& change : protocol.outlet_changes) {
    const Resistances first = change.at(window.start - window.closing);
    bool is_constant = change.at(window.end) == first;
    for (std::size_t n = 0; n < change.times.size() && change.times[n] <= window.end; ++n) {
      is_constant = is_constant && (change.times[n] < window.start - window.closing || change.resistances[n] == first);
    }
    set_resistances(mesh, change.outlet, first);
    if (is_constant) continue;
    const auto at = [&change](double time) { return change.at(time); };
    const auto blend = [](const Resistances& a, const Resistances& b, double share) { return between(a, b, share); };
    changes.push_back(
        {static_cast<int>(change.outlet), [=](double time) { return in_window(window, time, at, blend); }});
  }
  return changes;
}

}  // namespace pulsemill::solver
