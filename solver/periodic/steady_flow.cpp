#include "solver/periodic/steady_flow.hpp"

#include <algorithm>
#include <cmath>

#include "solver/discretisation/validity.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::solver {

void SteadyFlow::solve(const Network& network, const Mesh& mesh, double inflow, const std::vector<double>& port_means) {
  const double estimate = estimate_mean_pressure(network, inflow, port_means);
  if (!std::isfinite(estimate)) {
    throw SubjectFailure("no outlet lets blood out, so nothing fixes the mean pressure and the beat never repeats",
                         "give an outlet a finite resistance, or hold an end at a pressure");
  }
  constexpr double impossible = 1e6;  // Pa, or 7,500 mmHg
  if (std::abs(estimate) > impossible) {
    throw SubjectFailure("the mean pressure would be over 7,500 mmHg",
                         "check the units of the inflow and of the outlet resistances");
  }
  system_.resize(mesh, /*is_steady=*/true);
  pressure.assign(mesh.points.size(), estimate);
  throat_flow.assign(mesh.throats.size(), 0);
  throat_resistance.resize(mesh.throats.size());
  constexpr int max_iterations = 40;
  for (int n = 0; n < max_iterations && !iterate(mesh, inflow, port_means);) ++n;
  datum = traces_[mesh.inlet_trace];
  s.resize(pressure.size());
  for (int i = 0; i < std::ssize(pressure); ++i) {
    s[i] = mesh.points[i].s_at(pressure[i]);
    require_valid_state(network, mesh, i, open_s_at(mesh.points[i], pressure[i]), 0);
  }
}

bool SteadyFlow::iterate(const Mesh& mesh, double inflow, const std::vector<double>& port_means) {
  // The areas lag behind the pressure, the stenoses take Newton steps, and kinetic energy is left out.

  const auto open_s = [&](int i, double p) { return std::max(mesh.points[i].s_at(p), collapsed * mesh.points[i].s_d); };
  const auto push = [&](int i) { return mesh.throats[i].loss.turbulent * throat_flow[i] * std::abs(throat_flow[i]); };
  system_.factor(
      0,
      [&](int i) {
        const Point& point = mesh.points[i];
        const double root = open_s(i, pressure[i]);
        return Coefficients<double>{.z = point.weight * operator_friction(point) / (root * root * root * root)};
      },
      [&](int i) { return steady_resistance(mesh.terminals[i].outlet); },
      [&](int i) {
        const Throat& throat = mesh.throats[i];
        const double least = 1e-6 / mesh.elements[throat.next_element].tau;
        return throat_resistance[i] = throat.loss.resistance_at(throat_flow[i]) + least;
      });

  traces_.assign(mesh.traces, 0);
  traces_[mesh.inlet_trace] = inflow;
  for (std::size_t i = 0; i < mesh.ports.size(); ++i) system_.inject_port(mesh.ports[i], port_means[i], traces_.data());
  for (int i = 0; i < std::ssize(mesh.terminals); ++i) {
    system_.inject_back_pressure(i, mesh.terminals[i].outlet.outflow_pressure, traces_.data());
  }
  for (int i = 0; i < std::ssize(mesh.throats); ++i) system_.inject_push(i, push(i), traces_.data());

  bool settled = true;
  system_.solve_traces(traces_.data());
  system_.add_responses(system_.elements(), traces_.data(), LinearNetwork<double>::nothing_kept,
                        [&](int i, double h, double /*flow*/) {
                          settled = settled && std::abs(open_s(i, h) - open_s(i, pressure[i])) < 0.02 * open_s(i, h);
                          pressure[i] = h;
                        });
  for (int i = 0; i < std::ssize(mesh.throats); ++i) {
    const double flow = system_.throat_flow(i, push(i), traces_.data());
    settled = settled && std::abs(flow - throat_flow[i]) <= 0.05 * std::abs(flow);
    throat_flow[i] = flow;
  }
  return settled;
}

}  // namespace pulsemill::solver
