#include "solver/periodic/block_equations.hpp"

#include <algorithm>
#include <cmath>

namespace pulsemill::solver {
namespace {

/// ε|σ|/ω, with ε rising to 0.2 at harmonic 32.
template <class Real>
Real shift_of(int block) {
  const Real k = harmonic_numbers<Real>(block);
  return 0.2F * k * (block * lanes < 32 ? k / 32 : Real{} + 1);
}

}  // namespace

template <class T>
void BlockEquations<T>::resize(const Mesh& mesh, BeatState& state) {
  mesh_ = &mesh;
  state_ = &state;
  system_.resize(mesh);
  traces_.resize(mesh.traces);
}

/// The harmonics of a constant. Only the lowest block holds harmonic 0.
template <class T>
T BlockEquations<T>::mean(double value) const {
  if constexpr (std::is_same_v<T, Block>) return {Doubles{value}};
  return {};
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::factor(int block, bool is_shifted) {
  block_ = block;
  is_shifted_ = is_shifted;
  const Mesh& mesh = *mesh_;
  const SteadyFlow& steady = state_->steady;
  const T sigma = state_->spectra.omega * T{{}, harmonic_numbers<Real>(block)};
  const T shifted = sigma + (is_shifted ? state_->spectra.omega : 0) * T{shift_of<Real>(block)};
  system_.factor(
      sigma,
      [&](int i) {
        const Point& point = mesh.points[i];
        const double s = steady.s[i], per_area = 1 / (s * s);
        const T g = reciprocal(2 * point.gamma * sigma + point.beta);
        return PerEquation<T>{2 * s * (shifted * g),
                              (mesh.density * per_area) * shifted + operator_friction(point) * per_area * per_area};
      },
      [&](int i) {
        const Outlet& outlet = mesh.terminals[i].outlet;
        return outlet.r2 * reciprocal(outlet.r2 * outlet.compliance * sigma + 1) + outlet.r1;
      },
      [&](int i) { return mesh.throats[i].loss.inertial * sigma + steady.throat_resistance[i]; });
  measure_throats();
}

template <class T>
void BlockEquations<T>::measure_throats() {
  const T unit = T{} + 1;
  for (int pushed = 0; pushed < std::ssize(mesh_->throats); ++pushed) {
    std::fill(traces_.begin(), traces_.end(), T{});
    system_.inject_push(pushed, unit, traces_.data());
    system_.solve_without_sources(traces_.data(), nullptr);
    for (int i = 0; i < std::ssize(mesh_->throats); ++i) {
      state_->throats.response(i, pushed, block_) =
          narrow(system_.throat_flow(i, i == pushed ? unit : T{}, traces_.data()));
    }
  }
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::measure_inlet() {
  unit_traces_.assign(mesh_->traces, T{});
  unit_traces_[mesh_->inlet_trace] = T{} + 1;
  system_.solve_without_sources(unit_traces_.data(), nullptr);
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::add_inflow(const FloatBlock& more) {
  for (int i = 0; i < mesh_->traces; ++i) traces_[i] += as<T>(more) * unit_traces_[i];
}

/// Starts the traces with the inflow, the ports' waves, the pushes and the back pressures.
template <class T>
void BlockEquations<T>::inject(const auto& push, const auto& back_pressure) {
  T* const traces = traces_.data();
  std::fill_n(traces, mesh_->traces, T{});
  traces[mesh_->inlet_trace] = as<T>(state_->inflow[block_]);
  for (std::size_t i = 0; i < mesh_->ports.size(); ++i) {
    system_.inject_port(mesh_->ports[i], as<T>(state_->port_waves[i][block_]), traces);
  }
  for (int i = 0; i < std::ssize(mesh_->throats); ++i) system_.inject_push(i, push(i), traces);
  for (int i = 0; i < std::ssize(mesh_->terminals); ++i) system_.inject_back_pressure(i, back_pressure(i), traces);
}

/// With the stenoses' flows.
template <class T>
void BlockEquations<T>::store_traces(const auto& push) {
  Spectra& spectra = state_->spectra;
  const T* const traces = traces_.data();
  for (int i = 0; i < std::ssize(mesh_->throats); ++i) {
    spectra.block[block_].throat_flows[i] = narrow(system_.throat_flow(i, push(i), traces));
  }
  for (int i = 0; i < mesh_->traces; ++i) {
    if (block_ == 0) spectra.mean_traces[i] = traces[i].re[0];
    spectra.block[block_].traces[i] = narrow(traces[i] - mean(spectra.mean_traces[i]));
  }
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::solve_linear() {
  PointSpectra* const points = state_->spectra.block[block_].points.data();
  FloatBlock* const squares = state_->squares.data();
  const auto steady_push = [&](int i) {
    const double flow = state_->steady.throat_flow[i];
    return mean(mesh_->throats[i].loss.turbulent * flow * std::abs(flow));
  };
  const auto drain = [&](int i) { return mean(mesh_->terminals[i].outlet.outflow_pressure); };
  inject(steady_push, drain);
  system_.solve_without_sources(traces_.data(), [&](int i, const T& h, const T& q) {
    const FloatBlock pressure = narrow(h - mean(state_->spectra.base[i]));
    squares[i].re += 2 * norm(pressure);
    points[i].pressure = pressure;
    points[i].flow = narrow(q);
    points[i].kinetic = {};
  });
  store_traces(steady_push);
}

template <class T>
void BlockEquations<T>::add_shift_to_remainder() {
  PointSpectra* const points = state_->spectra.block[block_].points.data();
  const float omega = state_->spectra.omega;
  const Floats shift = omega * shift_of<Floats>(block_);
  const FloatBlock sigma = state_->spectra.sigma(block_);
  for (int i = 0; i < std::ssize(mesh_->points); ++i) {
    const double s = state_->steady.s[i];
    const FloatBlock g = reciprocal(2 * mesh_->points[i].gamma * sigma + mesh_->points[i].beta);
    points[i].f1 += 2 * s * (shift * (g * (points[i].pressure + points[i].kinetic)));
    points[i].f2 += mesh_->density / (s * s) * (shift * points[i].flow);
  }
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::solve_traces() {
  if (is_shifted_) add_shift_to_remainder();
  const PointSpectra* const points = state_->spectra.block[block_].points.data();
  const auto back_pressure = [&](int i) {  // the outlet is driven by the static pressure Ĥ − E
    const Terminal& terminal = mesh_->terminals[i];
    return as<T>(extrapolate<FloatBlock>(*mesh_, terminal, [&](int point) { return points[point].kinetic; })) +
           mean(terminal.outlet.outflow_pressure);
  };
  inject([&](int i) { return as<T>(state_->throats.push(i, block_)); }, back_pressure);
  system_.solve_traces([&](int i) { return remainder(points[i]); }, traces_.data());
}

template <class T>
PULSEMILL_VECTORISED void BlockEquations<T>::solve_elements() {
  PointSpectra* const points = state_->spectra.block[block_].points.data();
  FloatBlock* const squares = state_->squares.data();
  const Floats weight = 2 - narrow(mean(1)).re;  // Parseval
  system_.solve_elements([&](int i) { return remainder(points[i]); }, traces_.data(),
                         [&](int i, const T& h, const T& q) {
                           const FloatBlock pressure = narrow(h - mean(state_->spectra.base[i])) - points[i].kinetic;
                           squares[i].re += weight * norm(pressure - points[i].pressure);
                           points[i].pressure = pressure;
                           points[i].flow = narrow(q);
                         });
  store_traces([&](int i) { return as<T>(state_->throats.push(i, block_)); });
}

template class BlockEquations<Block>;
template class BlockEquations<FloatBlock>;

}  // namespace pulsemill::solver
