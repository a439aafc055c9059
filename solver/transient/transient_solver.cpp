#include "solver/transient/transient_solver.hpp"

#include <algorithm>
#include <cmath>

#include "solver/periodic/beat_finder.hpp"
#include "solver/stepping/rest.hpp"
#include "solver/stepping/time_stepper.hpp"
#include "solver/transient/beat_sequence.hpp"
#include "solver/transient/initial_state.hpp"

namespace pulsemill::solver {
namespace {

/// Compares the change of volume in the vessels with the flows, integrated by the trapezoid rule.
class VolumeLedger {
 public:
  VolumeLedger(const Mesh& mesh, const FlowEquations& equations, const double* state, double inflow)
      : mesh_(mesh),
        equations_(equations),
        start_(equations.volume(state)),
        inflow_(inflow),
        outflow_(outflow(state)) {}

  void add_step(double time, const double* state, double inflow) {
    const double half_step = (time - time_) / 2, leaving = outflow(state);
    net_ += half_step * (inflow_ + inflow - outflow_ - leaving);
    pumped_ += half_step * (std::abs(inflow_) + std::abs(inflow));
    time_ = time;
    inflow_ = inflow;
    outflow_ = leaving;
  }

  [[nodiscard]] double balance(const double* state) const {
    return pumped_ > 0 ? (equations_.volume(state) - start_ - net_) / pumped_ : 0;
  }

 private:
  [[nodiscard]] double outflow(const double* state) const {
    double sum = 0;
    const StateLayout& at = equations_.layout();
    for (const Terminal& terminal : mesh_.terminals) {
      sum += flow_out(
          mesh_, terminal, [&](int i) { return equations_.flow(state, i); }, [&](int i) { return state[at.total + i]; },
          state[equations_.seen_place(mesh_.elements[terminal.element], terminal.side)]);
    }
    return sum;
  }

  const Mesh& mesh_;
  const FlowEquations& equations_;
  double start_, inflow_, outflow_;
  double time_ = 0, net_ = 0, pumped_ = 0;
};

std::vector<double> starting_state(const Network& network, const Mesh& mesh, const FlowEquations& equations,
                                   const Protocol& protocol, const Settings& settings,
                                   const std::function<void()>& between_steps) {
  if (protocol.start == Start::periodic) {
    FourierPlans plans;
    HarmonicBalance balance(mesh, plans);
    find_beat(network, protocol.beats.front(), settings, balance, between_steps);
    return state_of_beat(mesh, equations, balance.spectra());
  }
  std::vector<double> pressure;
  for (const Point& point : mesh.points) pressure.push_back(protocol.start == Start::rest ? point.p_d : 0);
  return state_at_rest(mesh, equations, pressure);
}

void append_sample(const Probe& probe, const FlowEquations& equations, const double* x, double inflow, Wave& wave) {
  const StateLayout& at = equations.layout();
  const auto h = [&](int i) { return x[at.total + i]; };
  const std::array traces{x[equations.seen_place(probe.element(), 0)], x[equations.seen_place(probe.element(), 1)]};
  const double total = probe.total_pressure(h, traces);
  const double elastic = total - probe.interpolate<double>([&](int i) { return h(i) - x[at.elastic + i]; });
  const double pressure = total - probe.interpolate<double>([&](int i) { return equations.kinetic(x, i); });
  const double s = probe.wall().s_at(elastic);
  wave.pressure.push_back(pressure + probe.step() * (pressure - elastic));
  wave.flow.push_back(probe.inflow_sign() != 0 ? probe.inflow_sign() * inflow
                                               : probe.flow([&](int i) { return equations.flow(x, i); }, h, traces));
  wave.area.push_back(probe.throat_area() > 0 ? probe.throat_area() : s * s);
}

void observe_pressures(const Mesh& mesh, const FlowEquations& equations, const double* x, Suction& suction) {
  for (const Element& element : mesh.elements) {
    for (int i = element.first_point; i < element.first_point + element.points; ++i) {
      suction.observe(x[equations.layout().total + i] - equations.kinetic(x, i), element.segment);
    }
  }
}

}  // namespace

Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                 const Settings& settings, const std::function<void()>& after_step) {
  const BeatSequence inflow(protocol.beats);
  Mesh mesh;
  build_mesh(network, settings, mesh);
  FlowEquations equations(mesh);
  std::vector<Probe> probes;
  probes.reserve(locations.size());
  for (const Location& where : locations) probes.emplace_back(mesh, where);
  std::vector<double> state = starting_state(network, mesh, equations, protocol, settings, after_step);

  Recording recording{.waves = std::vector<Wave>(locations.size())};
  VolumeLedger ledger(mesh, equations, state.data(), inflow(0));
  const long samples = std::lround(inflow.duration() * settings.sample_rate);
  const Integration integration{.inflow = std::cref(inflow),
                                .duration = inflow.duration(),
                                .sample_interval = 1 / settings.sample_rate,
                                .tolerance = step_tolerance(mesh, protocol.beats, settings),
                                .sample =
                                    [&](long n, const double* x) {
                                      for (std::size_t i = 0; i < probes.size() && n < samples; ++i) {
                                        append_sample(probes[i], equations, x, inflow(n / settings.sample_rate),
                                                      recording.waves[i]);
                                      }
                                      return true;
                                    },
                                .after_step =
                                    [&](double time, const double* x) {
                                      ledger.add_step(time, x, inflow(time));
                                      observe_pressures(mesh, equations, x, recording.suction);
                                      if (after_step) after_step();
                                    }};
  recording.steps = integrate(network, equations, integration, settings, state);
  recording.mass_balance = ledger.balance(state.data());
  return recording;
}

}  // namespace pulsemill::solver
