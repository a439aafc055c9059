#include "solver/stepping/flow_equations.hpp"

#include <algorithm>
#include <cmath>

#include "solver/discretisation/validity.hpp"

namespace pulsemill::solver {

StateLayout::StateLayout(const Mesh& mesh)
    : elastic(0),
      velocity(elastic + std::ssize(mesh.points)),
      stored(velocity + std::ssize(mesh.points)),
      throat(stored + mesh.outlet_unknowns),
      total(throat + std::ssize(mesh.throats)),
      lagged_kinetic(total + std::ssize(mesh.points)),
      seen(lagged_kinetic + (mesh.has_published_wall ? std::ssize(mesh.points) : 0)),
      trace(seen + (mesh.has_published_wall || !mesh.static_elements.empty() ? 2 * std::ssize(mesh.staircases) : 0)),
      size(trace + mesh.traces) {}

FlowEquations::FlowEquations(const Mesh& mesh)
    : mesh_(mesh), at_(mesh), g_(mesh.points.size()), y_(mesh.points.size()), per_area_(mesh.points.size()) {
  for (const Point& point : mesh.points) {
    per_beta_.push_back(1 / point.beta);
    per_rho_c_.push_back(1 / std::sqrt(mesh.density * point.beta * point.s_d / 2));
  }
  apart_.resize(mesh.points.size());
  system_.resize(mesh);
}

double FlowEquations::terminal_flow(const double* x, int terminal) const {
  const Terminal& end = mesh_.terminals[terminal];
  const double pressure =
      x[at_.trace + end.trace] - extrapolate<double>(mesh_, end, [&](int i) { return kinetic(x, i); });
  return outlet(terminal).inflow(pressure, x + outlet_place(terminal));
}

// The equations of ElementSystem, per unit length, with A_t for Y·H and ρU_t + K·U/A for Z·Q; and the tube law.
template <int n, bool has_power_law>
void FlowEquations::element_residual(const Element& element, const double* x, const double* rate, double* f) const {
  constexpr Basis basis = basis_of(n);
  const double* const h = x + at_.total + element.first_point;
  const auto seen = [&](int side) {  // Ĥ + lag·dĤ/dt
    const int trace = at_.trace + element.traces[side];
    const double lagged = x[trace] + element.lags[side] * rate[trace];
    if (!element.is_static[side]) return lagged;
    return lagged + extrapolate<double>(element, side, [&](int i) { return kinetic(x, i); });
  };
  const double start = seen(0), end = seen(1);
  for (const int side : {0, 1}) {
    const int place = seen_place(element, side);
    if (element.sees_more(side)) f[place] = x[place] - seen(side);
  }
  std::array<double, n> q;
  double start_jump = -start, end_jump = -end, start_flow = 0, end_flow = 0;
  for (int i = 0; i < n; ++i) {
    q[i] = flow<has_power_law>(x, element.first_point + i);
    start_jump += basis.left[i] * h[i];
    end_jump += basis.right[i] * h[i];
    start_flow += basis.left[i] * q[i];
    end_flow += basis.right[i] * q[i];
  }
  f[at_.trace + element.traces[0]] -= element.tau * start_jump - start_flow;
  f[at_.trace + element.traces[1]] -= element.tau * end_jump + end_flow;

  for (int i = 0; i < n; ++i) {
    double flow_slope = element.tau * (basis.left[i] * start_jump + basis.right[i] * end_jump);
    double pressure_slope = basis.right[i] * end - basis.left[i] * start;
    for (int j = 0; j < n; ++j) {
      flow_slope += basis.gradient[i][j] * q[j];
      pressure_slope -= basis.gradient[j][i] * h[j];
    }
    const int p = element.first_point + i;
    const Point& point = mesh_.points[p];
    const double root = s<has_power_law>(x, p), s_rate = rate[at_.elastic + p] * per_beta_[p],
                 per_length = 1 / point.weight;
    const double widening = has_power_law ? rate[at_.elastic + p] * softness(x, p, root) : s_rate;
    f[at_.elastic + p] = 2 * root * widening + flow_slope * per_length;
    f[at_.velocity + p] = mesh_.density * velocity(rate, p) + point.friction * velocity(x, p) / (root * root) +
                          pressure_slope * per_length;
    f[at_.total + p] = x[at_.elastic + p] + 2 * point.gamma * s_rate + kinetic(x, p) - h[i];
  }
}

// With H = P_e + θ·P + E and w = (1 − θ)·E, that is τ·w_t + w = E, the term g·θ·H is g·(H − P_e − w).
void FlowEquations::published_wall_residual(const double* x, const double* rate, double* f) const {
  for (int i = 0; i < std::ssize(mesh_.points); ++i) {
    const Point& point = mesh_.points[i];
    f[at_.lagged_kinetic + i] =
        2 * point.gamma * per_beta_[i] * rate[at_.lagged_kinetic + i] + x[at_.lagged_kinetic + i] - kinetic(x, i);
    f[at_.velocity + i] += point.coupling * (x[at_.total + i] - x[at_.elastic + i] - x[at_.lagged_kinetic + i]);
  }
}

// What the momentum coefficient adds besides its share of E: (α − 1)·ρ·U·A_t/A.
void FlowEquations::momentum_flux_residual(const double* x, const double* rate, double* f) const {
  const double excess = (mesh_.momentum_coefficient - 1) * mesh_.density;
  for (int i = 0; i < std::ssize(mesh_.points); ++i) {
    const double root = s(x, i);
    f[at_.velocity + i] -= excess * velocity(x, i) * 2 * rate[at_.elastic + i] * softness(x, i, root) / root;
  }
}

/// Of the unknowns that only the wall coupling and static junctions have.
void FlowEquations::seen_step(const double* f, double* dx) const {
  for (int i = 0; i < at_.seen - at_.lagged_kinetic; ++i) {
    dx[at_.lagged_kinetic + i] = mesh_.points[i].beta * g_[i] * f[at_.lagged_kinetic + i];
  }
  std::copy(f + at_.seen, f + at_.trace, dx + at_.seen);
  for (const Element& element : mesh_.elements) {
    for (const int side : {0, 1}) {
      if (!element.sees_more(side)) continue;
      dx[seen_place(element, side)] += seen_trace(element, side, sigma_, dx[at_.trace + element.traces[side]]);
    }
  }
}

void FlowEquations::residual(const double* x, const double* rate, const BoundaryValues& given, double* f) const {
  vectorised([&] {
    double* const leaving = f + at_.trace;  // the net flow away from each trace
    std::fill_n(leaving, mesh_.traces, 0);
    leaving[mesh_.inlet_trace] = -given.inflow;
    std::copy(x + at_.seen, x + at_.trace, f + at_.seen);  // those that no end needs stay 0
    for (const Element& element : mesh_.elements) {
      with_constant(element.points, [&](auto n) {
        mesh_.has_power_law ? element_residual<n(), true>(element, x, rate, f)
                            : element_residual<n(), false>(element, x, rate, f);
      });
    }
    if (mesh_.has_published_wall) published_wall_residual(x, rate, f);
    if (mesh_.momentum_coefficient != 1) momentum_flux_residual(x, rate, f);
    for (int i = 0; i < std::ssize(mesh_.terminals); ++i) {
      const int own = outlet_place(i);
      const double q = terminal_flow(x, i);
      leaving[mesh_.terminals[i].trace] += q;
      outlet(i).residual(q, x + own, rate + own, f + own);
    }
    for (std::size_t i = 0; i < given.ports.size(); ++i) {
      const MeshPort& port = mesh_.ports[i];
      (port.terminal < 0 ? leaving[port.trace] : f[outlet_place(port.terminal)]) -= given.ports[i];
    }
    for (std::size_t i = 0; i < given.intramyocardial.size(); ++i) {
      OutletEquations::squeeze(given.intramyocardial[i], f + outlet_place(mesh_.coronaries[i].terminal));
    }
    for (int i = 0; i < std::ssize(mesh_.throats); ++i) {
      const Throat& throat = mesh_.throats[i];
      const double q = throat_flow(x, i);
      leaving[throat.traces[0]] += q;
      leaving[throat.traces[1]] -= q;
      f[at_.throat + i] = throat.loss.inertial * throat_flow(rate, i) +
                          (throat.loss.viscous + throat.loss.turbulent * std::abs(q)) * q -
                          (x[at_.trace + throat.traces[0]] - x[at_.trace + throat.traces[1]]);
    }
  });
}

void FlowEquations::linearise(const double* x, double sigma) {
  vectorised([&] {
    sigma_ = sigma;
    system_.factor(
        sigma,
        [&](int i) {
          const Point& point = mesh_.points[i];
          const double root = std::max(s(x, i), collapsed * point.s_d);
          g_[i] = 1 / (point.beta + 2 * point.gamma * sigma);
          y_[i] = 2 * sigma * root * g_[i];
          if (mesh_.has_power_law) y_[i] *= point.beta * softness(x, i, root);
          per_area_[i] = 1 / (root * root);
          const double z = (sigma * mesh_.density + point.friction * per_area_[i]) * per_area_[i];
          return Coefficients<double>{point.weight * y_[i], point.weight * z,
                                      point.weight * momentum_coupling(point, sigma)};
        },
        [&](int i) { return outlet(i).impedance(sigma); },
        [&](int i) {
          return sigma * mesh_.throats[i].loss.inertial + mesh_.throats[i].loss.resistance_at(throat_flow(x, i));
        });
  });
}

void FlowEquations::newton_step(const double* f, double* dx) {
  vectorised([&] {
    double* const traces = dx + at_.trace;
    std::copy_n(f + at_.trace, mesh_.traces, traces);
    const auto back_pressure = [&](int i) { return outlet(i).back_pressure(sigma_, f + outlet_place(i)); };
    for (int i = 0; i < std::ssize(mesh_.terminals); ++i) system_.inject_back_pressure(i, back_pressure(i), traces);
    for (int i = 0; i < std::ssize(mesh_.throats); ++i) system_.inject_push(i, f[at_.throat + i], traces);

    // The tube law gives δs = G·(δH + its residual).
    system_.solve_apart(
        system_.elements(),
        [&](int i) {
          const Point& point = mesh_.points[i];
          const double lagging =
              point.coupling != 0 ? point.beta * g_[i] * (f[at_.total + i] + f[at_.lagged_kinetic + i]) : 0;
          return PointPair<double>{point.weight * (f[at_.elastic + i] - y_[i] * f[at_.total + i]),
                                   point.weight * (f[at_.velocity + i] + point.coupling * lagging)};
        },
        [&](int i, double h, double q) {
          apart_[i] = {h, q};
        },
        [&](int e, int side, double flow) { traces[mesh_.elements[e].traces[side]] += flow; });
    system_.solve_traces(traces);
    system_.add_responses(
        system_.elements(), traces, [&](int i) { return apart_[i]; },
        [&](int i, double h, double q) {
          dx[at_.total + i] = h;
          dx[at_.elastic + i] = mesh_.points[i].beta * g_[i] * (h + f[at_.total + i]);
          dx[at_.velocity + i] = q * per_area_[i] / per_rho_c_[i];
        });
    for (int i = 0; i < std::ssize(mesh_.terminals); ++i) {
      const double q = system_.terminal_flow(i, back_pressure(i), traces);
      outlet(i).step(sigma_, q, f + outlet_place(i), dx + outlet_place(i));
    }
    for (int i = 0; i < std::ssize(mesh_.throats); ++i)
      set_throat(dx, i, system_.throat_flow(i, f[at_.throat + i], traces));
    if (at_.trace > at_.seen) seen_step(f, dx);
  });
}

double FlowEquations::volume(const double* x) const {
  double sum = 0;
  for (int i = 0; i < std::ssize(mesh_.points); ++i) sum += mesh_.points[i].weight * s(x, i) * s(x, i);
  return sum;
}

void FlowEquations::set_point(double* x, int point, double elastic, double total, double flow) const {
  x[at_.elastic + point] = elastic;
  x[at_.total + point] = total;
  x[at_.velocity + point] = flow / (s(x, point) * s(x, point) * per_rho_c_[point]);
}

void FlowEquations::require_valid(const Network& network, const double* x, double margin) const {
  for (int i = 0; i < std::ssize(mesh_.points); ++i) {
    const double root = mesh_.has_power_law ? open_s_at(mesh_.points[i], x[at_.elastic + i]) : s(x, i);
    const double mach_squared = 4 * kinetic(x, i) * softness(x, i, root) / root;  // c² = s/(2ρ·ds/dP)
    require_valid_state(network, mesh_, i, root / margin, mach_squared * margin * margin);
  }
}

}  // namespace pulsemill::solver
