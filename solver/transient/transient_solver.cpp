#include "solver/transient/transient_solver.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/stepping/beat_sequence.hpp"
#include "solver/stepping/flow_equations.hpp"
#include "solver/stepping/rest.hpp"
#include "solver/stepping/time_stepper.hpp"
#include "solver/transient/error_indicator.hpp"

namespace pulsemill::solver {
namespace {

/// The periodic steady state at time 0.
std::vector<double> state_of_beat(const Mesh& mesh, const FlowEquations& equations, const BeatState& beat) {
  const Spectra& spectra = beat.spectra;
  const auto at_start = [&](const auto& harmonics) {  // X₀ + 2·Re Σ X_k
    double sum = 0;
    for (int b = 0; b < spectra.blocks; ++b) {
      const Doubles terms = (2 - Spectra::mean_only(b)) * harmonics(b).re;
      for (int lane = 0; lane < lanes; ++lane) sum += terms[lane];
    }
    return sum;
  };
  const auto low_pass = [&](int b, double time_constant) {
    return reciprocal(Block{Doubles{} + 1, time_constant * spectra.omega * harmonic_numbers<Doubles>(b)});
  };

  const StateLayout& at = equations.layout();
  std::vector<double> x(at.size);
  for (int i = 0; i < std::ssize(mesh.points); ++i) {
    const double retardation = mesh.points[i].retardation_time();
    const double elastic =
        at_start([&](int b) { return low_pass(b, retardation) * widen(spectra.block[b].at(i).pressure); });
    equations.set_point(x.data(), i, spectra.base[i] + elastic,
                        at_start([&](int b) { return spectra.total_pressure(b, i); }),
                        at_start([&](int b) { return widen(spectra.block[b].at(i).flow); }));
    if (!mesh.has_published_wall) continue;
    x[at.lagged_kinetic + i] =
        at_start([&](int b) { return low_pass(b, retardation) * widen(spectra.block[b].at(i).kinetic); });
  }
  for (int i = 0; i < mesh.traces; ++i) x[at.trace + i] = at_start([&](int b) { return spectra.trace(b, i); });
  for (const Element& element : mesh.elements) {
    for (const int side : {0, 1}) {
      if (!element.sees_more(side)) continue;
      x[equations.seen_place(element, side)] = spectra.mean_traces[element.traces[side]] + at_start([&](int b) {
                                                 return widen(spectra.seen_traces(b, element)[side]);
                                               });
    }
  }
  for (int i = 0; i < std::ssize(mesh.throats); ++i) {
    equations.set_throat(x.data(), i, at_start([&](int b) { return widen(spectra.block[b].throat_flows[i]); }));
  }
  const auto static_pressure = [&](int b, const Terminal& terminal) {
    const auto kinetic = [&](int p) { return widen(spectra.block[b].at(p).kinetic); };
    return spectra.trace(b, terminal.trace) - extrapolate<Block>(mesh, terminal, kinetic);
  };
  for (int i = 0; i < std::ssize(mesh.terminals); ++i) {
    if (mesh.terminals[i].outlet.myocardium) continue;
    const auto lagging_pressure = [&](double time_constant) {
      return at_start([&](int b) { return low_pass(b, time_constant) * static_pressure(b, mesh.terminals[i]); });
    };
    equations.outlet(i).start_of_beat(lagging_pressure, &x[equations.outlet_place(i)]);
  }
  for (std::size_t i = 0; i < mesh.coronaries.size(); ++i) {
    const Terminal& terminal = mesh.terminals[mesh.coronaries[i].terminal];
    const double venous = terminal.outlet.outflow_pressure;
    for (const int k : {0, 1}) {
      const auto unknown = [&](int b) {
        const Block pressure = static_pressure(b, terminal) + -venous * Spectra::mean_only(b);
        return coronary_harmonics(terminal.outlet, widen(spectra.sigma(b)), pressure,
                                  widen(beat.intramyocardial[i][b]))[k];
      };
      x[at.stored + terminal.first_unknown + k] = venous + at_start(unknown);
    }
  }
  for (const MeshPort& port : mesh.ports) {
    if (port.terminal < 0) continue;
    const auto kinetic = [&](int i) { return equations.kinetic(x.data(), i); };
    x[equations.outlet_place(port.terminal)] =
        x[at.trace + port.trace] - extrapolate<double>(mesh, mesh.terminals[port.terminal], kinetic);
  }
  return x;
}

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
    if (mesh_.inlet_degree == 0)
      pumped_ += half_step * (std::abs(outflow_) + std::abs(leaving));  // the inlet is a terminal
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

/// Starts the drive too.
std::vector<double> starting_state(const Network& network, const Mesh& mesh, const FlowEquations& equations,
                                   const Protocol& protocol, const Settings& settings, Drive& drive,
                                   const std::function<void()>& between_steps) {
  if (protocol.start != Start::periodic) {
    std::vector<double> pressure;
    for (std::size_t i = 0; i < mesh.points.size(); ++i) {  // as at the inlet's level, so that nothing flows
      pressure.push_back(protocol.start == Start::rest ? mesh.points[i].p_d + mesh.head(i) : 0);
    }
    return state_at_rest(mesh, equations, pressure, drive);
  }
  Mesh own_mesh = mesh;
  FourierPlans plans;
  HarmonicBalance balance(own_mesh, plans);
  find_beat(network, protocol.beats.front(), settings, balance, between_steps);
  std::vector<double> state = state_of_beat(mesh, equations, balance.state());
  drive.start(&state[equations.layout().trace], balance.spectra().heart);
  return state;
}

void append_sample(const Probe& probe, const FlowEquations& equations, const double* x, double inflow, Wave& wave) {
  const StateLayout& at = equations.layout();
  const auto h = [&](int i) { return x[at.total + i]; };
  const std::array traces{x[equations.seen_place(probe.element(), 0)], x[equations.seen_place(probe.element(), 1)]};
  const double total = probe.total_pressure(h, traces);
  const double elastic = total - probe.interpolate<double>([&](int i) { return h(i) - x[at.elastic + i]; });
  const double pressure = total - probe.interpolate<double>([&](int i) { return equations.kinetic(x, i); });
  const double s = probe.wall().s_at(elastic);
  wave.pressure.push_back(pressure + probe.step() * (pressure - elastic) + probe.head());
  wave.flow.push_back(probe.inflow_sign() != 0 ? probe.inflow_sign() * inflow
                                               : probe.flow([&](int i) { return equations.flow(x, i); }, h, traces));
  wave.area.push_back(probe.throat_area() > 0 ? probe.throat_area() : s * s);
}

void observe_pressures(const Mesh& mesh, const FlowEquations& equations, const double* x, Suction& suction) {
  for (const Element& element : mesh.elements) {
    for (int i = element.first_point; i < element.first_point + element.points; ++i) {
      suction.observe(x[equations.layout().total + i] - equations.kinetic(x, i) + mesh.head(i), element.segment);
    }
  }
}

}  // namespace

Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                 const Settings& settings, const std::function<void()>& after_step) {
  validate(protocol, network);
  const BeatSequence sequence(protocol.beats);
  Mesh mesh;
  build_mesh(network, settings, mesh);
  FlowEquations equations(mesh);
  std::vector<Probe> probes;
  probes.reserve(locations.size());
  for (const Location& where : locations) probes.emplace_back(mesh, where);
  // A prescribed pressure need not start where the vessels rest, and a jump would ring.
  const bool needs_ramp = protocol.start != Start::periodic && !mesh.ports.empty();
  Drive drive(network, mesh, sequence, needs_ramp ? protocol.beats.front().period / 20 : 0);
  std::vector<double> state = starting_state(network, mesh, equations, protocol, settings, drive, after_step);

  Recording recording{.waves = std::vector<Wave>(locations.size())};
  VolumeLedger ledger(mesh, equations, state.data(), drive.all_inflows(0));
  const long samples = std::lround(sequence.duration() * settings.sample_rate);
  SteppedErrorIndicator roughness(mesh, equations, std::lround(protocol.beats.front().period * settings.sample_rate));
  const auto take_sample = [&](long n, const double* x) {
    if (n >= samples) return true;
    roughness.add_sample(x);
    const double time = n / settings.sample_rate;
    for (std::size_t i = 0; i < probes.size(); ++i)
      append_sample(probes[i], equations, x, drive.inflow(time), recording.waves[i]);
    if (drive.has_heart()) {
      recording.ventricle_pressure.push_back(drive.heart_at(time).pressure);
      recording.ventricle_volume.push_back(drive.heart_at(time).volume);
    }
    return true;
  };
  const auto keep_account = [&](double time, const double* x) {
    ledger.add_step(time, x, drive.all_inflows(time));
    observe_pressures(mesh, equations, x, recording.suction);
    if (after_step) after_step();
  };
  const auto change_outlets = [&](double time) {
    for (const OutletChange& change : protocol.outlet_changes) set_resistances(mesh, change.outlet, change.at(time));
  };
  const Integration integration{.drive = drive,
                                .duration = sequence.duration(),
                                .sample_interval = 1 / settings.sample_rate,
                                .tolerance = step_tolerance(mesh, protocol.beats, settings),
                                .sample = take_sample,
                                .after_step = keep_account,
                                .set_time = change_outlets};
  recording.steps = integrate(network, equations, integration, settings, state);
  recording.mass_balance = ledger.balance(state.data());
  recording.roughness = roughness.worst();
  return recording;
}

}  // namespace pulsemill::solver
