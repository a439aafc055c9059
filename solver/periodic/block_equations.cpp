#include "solver/periodic/block_equations.hpp"

#include <algorithm>
#include <cmath>

#include "solver/numerics/block_conversion.hpp"

namespace pulsemill::solver {
namespace {

/// The damping ε|σ|/ω, with ε rising to 0.2 at harmonic 32.
Floats damping_of(int block) {
  const auto k = harmonic_numbers<Floats>(block);
  return 0.2F * k * lesser_of(k / 32, Floats{} + 1);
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
  if constexpr (std::is_same_v<typename T::Scalar, float>) return {};
  return value * from_blocks<T>([](int /*j*/) { return FloatBlock{Floats{1}, Floats{}}; });
}

/// Where a member of BlockSpectra starts in each of its blocks.
template <class T>
template <class Record>
auto BlockEquations<T>::starts_of(std::vector<Record> BlockSpectra::*member) const {
  std::array<Record*, T::blocks> starts{};
  for (int j = 0; j < T::blocks; ++j) starts[j] = (state_->spectra.block[block_ + j].*member).data();
  return starts;
}

/// Gives the two numbers of a PointTerms.
template <class T>
auto BlockEquations<T>::nonlinear_terms() const {
  return [starts = starts_of(&BlockSpectra::nonlinear_terms)](int i) {
    return PointPair<T>{from_blocks<T>([&](int j) { return starts[j][i].f1; }),
                        from_blocks<T>([&](int j) { return starts[j][i].f2; })};
  };
}

template <class T>
T BlockEquations<T>::harmonics(const std::vector<FloatBlock>& series) const {
  return from_blocks<T>([&](int j) { return series[block_ + j]; });
}

template <class T>
T BlockEquations<T>::push(int throat) const {
  return from_blocks<T>([&](int j) { return state_->throats.push(throat, block_ + j); });
}

/// σ = ikω, plus the damping if there is any.
template <class T>
T BlockEquations<T>::damped_sigma() const {
  const auto per_omega = [&](int j) {
    return FloatBlock{is_damped_ ? damping_of(block_ + j) : Floats{}, harmonic_numbers<Floats>(block_ + j)};
  };
  return state_->spectra.omega * from_blocks<T>(per_omega);
}

template <class T>
void BlockEquations<T>::factor(int first_block, bool is_damped, std::span<const std::uint8_t> inactive) {
  vectorised<T>([&] {
    block_ = first_block;
    is_damped_ = is_damped;
    const Mesh& mesh = *mesh_;
    const SteadyFlow& steady = state_->steady;
    const T damped = damped_sigma(), sigma{Real{}, damped.im};
    const LinearPoint* const linear = state_->linear.data();
    system_.factor(
        sigma, [&](int i) { return linear[i].at(sigma.im, damped); },
        [&](int i) { return harmonic_impedance(mesh.terminals[i].outlet, sigma); },
        [&](int i) { return mesh.throats[i].loss.inertial * sigma + steady.throat_resistance[i]; }, inactive);
    measure_throats();
  });
}

template <class T>
void BlockEquations<T>::measure_throats() {
  const T unit = T{} + 1;
  for (int pushed = 0; pushed < std::ssize(mesh_->throats); ++pushed) {
    std::fill(traces_.begin(), traces_.end(), T{});
    system_.inject_push(pushed, unit, traces_.data());
    system_.solve_traces(traces_.data());
    for (int i = 0; i < std::ssize(mesh_->throats); ++i) {
      const T flow = system_.throat_flow(i, i == pushed ? unit : T{}, traces_.data());
      for (int j = 0; j < T::blocks; ++j) state_->throats.response(i, pushed, block_ + j) = block_of(flow, j);
    }
  }
}

template <class T>
void BlockEquations<T>::measure_inlet() {
  vectorised<T>([&] {
    unit_traces_.assign(mesh_->traces, T{});
    unit_traces_[mesh_->inlet_trace] = T{} + 1;
    system_.solve_traces(unit_traces_.data());
  });
}

template <class T>
void BlockEquations<T>::add_inflow(const std::vector<FloatBlock>& more) {
  vectorised<T>([&] {
    const T flow = harmonics(more);
    for (int i = 0; i < mesh_->traces; ++i) traces_[i] += flow * unit_traces_[i];
  });
}

/// Starts the traces with the inflow, the other prescribed waves, the stenoses' sources and the back pressures.
template <class T>
void BlockEquations<T>::inject(const auto& push, const auto& back_pressure) {
  T* const traces = traces_.data();
  std::fill_n(traces, mesh_->traces, T{});
  traces[mesh_->inlet_trace] = harmonics(state_->inflow);
  for (std::size_t i = 0; i < mesh_->ports.size(); ++i) {
    system_.inject_port(mesh_->ports[i], harmonics(state_->port_waves[i]), traces);
  }
  for (int i = 0; i < std::ssize(mesh_->throats); ++i) system_.inject_push(i, push(i), traces);
  for (int i = 0; i < std::ssize(mesh_->terminals); ++i) system_.inject_back_pressure(i, back_pressure(i), traces);
}

/// With the stenoses' flows.
template <class T>
void BlockEquations<T>::store_traces(const auto& push) {
  Spectra& spectra = state_->spectra;
  const T* const traces = traces_.data();
  for (int j = 0; j < T::blocks; ++j) {
    BlockSpectra& block = spectra.block[block_ + j];
    for (int i = 0; i < std::ssize(mesh_->throats); ++i) {
      block.throat_flows[i] = block_of(system_.throat_flow(i, push(i), traces), j);
    }
    for (int i = 0; i < mesh_->traces; ++i) {
      if (block_ == 0) spectra.mean_traces[i] = traces[i].re[0];
      block.traces[i] = block_of(traces[i] - mean(spectra.mean_traces[i]), j);
    }
  }
}

template <class T>
void BlockEquations<T>::solve_linear_traces() {
  vectorised<T>([&] {
    const auto steady_push = [&](int i) {
      const double flow = state_->steady.throat_flow[i];
      return mean(mesh_->throats[i].loss.turbulent * flow * std::abs(flow));
    };
    const auto drain = [&](int i) { return mean(mesh_->terminals[i].outlet.outflow_pressure); };
    inject(steady_push, drain);
    system_.solve_traces(traces_.data());
    store_traces(steady_push);
  });
}

template <class T>
void BlockEquations<T>::solve_linear_elements() {
  vectorised<T>([&] {
    const auto at = starts_of(&BlockSpectra::points);
    Squares* const squares = state_->squares.data();
    system_.add_responses(traces_.data(), LinearNetwork<T>::nothing_kept, [&](int i, const T& h, const T& q) {
      for (int j = 0; j < T::blocks; ++j) {
        const FloatBlock pressure = block_of(h - mean(state_->spectra.base[i]), j);
        squares[i].sum += 2 * norm(pressure);
        at[j][i] = {.pressure = pressure, .flow = block_of(q, j)};
      }
    });
  });
}

template <class T>
void BlockEquations<T>::add_damping_to_terms() {
  for (int b = block_; b < block_ + T::blocks; ++b) {
    BlockSpectra& block = state_->spectra.block[b];
    const Floats damping = static_cast<float>(state_->spectra.omega) * damping_of(b);
    const FloatBlock sigma = state_->spectra.sigma(b);
    for (int i = 0; i < std::ssize(mesh_->points); ++i) {
      const auto& [pressure, flow, kinetic] = block.points[i];
      const auto [y, z] = state_->linear[i].per_rate(sigma.im);
      block.nonlinear_terms[i].f1 += damping * (y * (pressure + kinetic));
      block.nonlinear_terms[i].f2 += z * (damping * flow);
    }
  }
}

template <class T>
void BlockEquations<T>::solve_traces() {
  vectorised<T>([&] {
    if (is_damped_) add_damping_to_terms();
    const auto at = starts_of(&BlockSpectra::points);
    const auto back_pressure = [&](int i) {  // the outlet is driven by the static pressure Ĥ − E
      const Terminal& terminal = mesh_->terminals[i];
      const T kinetic = from_blocks<T>([&](int j) {
        return extrapolate<FloatBlock>(*mesh_, terminal, [&](int point) { return at[j][point].kinetic; });
      });
      return kinetic + mean(terminal.outlet.outflow_pressure);
    };
    inject([&](int i) { return push(i); }, back_pressure);
    const auto kept = starts_of(&BlockSpectra::nonlinear_terms);
    const auto keep = [&](int i, const T& h, const T& q) {
      for (int j = 0; j < T::blocks; ++j) kept[j][i] = {block_of(h, j), block_of(q, j)};
    };
    system_.solve_apart(nonlinear_terms(), keep, traces_.data());
    system_.solve_traces(traces_.data());
  });
}

template <class T>
void BlockEquations<T>::solve_elements() {
  vectorised<T>([&] {
    const auto at = starts_of(&BlockSpectra::points);
    Squares* const squares = state_->squares.data();
    const Floats weight = 2 - block_of(mean(1), 0).re;  // Parseval
    system_.add_responses(traces_.data(), nonlinear_terms(), [&](int i, const T& h, const T& q) {
      for (int j = 0; j < T::blocks; ++j) {
        PointSpectra& point = at[j][i];
        const FloatBlock pressure = block_of(h - mean(state_->spectra.base[i]), j) - point.kinetic;
        squares[i].sum += weight * norm(pressure - point.pressure);
        point.pressure = pressure;
        point.flow = block_of(q, j);
      }
    });
    store_traces([&](int i) { return push(i); });
  });
}

template class BlockEquations<Block>;
template class BlockEquations<SplitBlock>;
template class BlockEquations<FloatBlock>;
template class BlockEquations<WideBlock>;

}  // namespace pulsemill::solver
