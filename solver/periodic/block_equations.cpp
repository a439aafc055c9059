#include "solver/periodic/block_equations.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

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
  inflows_.resize(mesh.traces);
  outflows_.resize(mesh.elements.size());
  elements_.resize(mesh.elements.size());
  linear_.reserve(mesh.elements.size());
  nonlinear_.reserve(mesh.elements.size());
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
  vectorised_for<T>([&] {
    block_ = first_block;
    is_damped_ = is_damped;
    mean_lane_ = from_blocks<T>([&](int j) { return FloatBlock{Floats{block_ + j == 0 ? 1.0F : 0.0F}, Floats{}}; });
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
  vectorised_for<T>([&] {
    unit_traces_.assign(mesh_->traces, T{});
    unit_traces_[mesh_->inlet_trace] = T{} + 1;
    system_.solve_traces(unit_traces_.data());
  });
}

template <class T>
void BlockEquations<T>::add_inflow(const std::vector<FloatBlock>& more) {
  vectorised_for<T>([&] {
    const T flow = harmonics(more);
    for (int i = 0; i < mesh_->traces; ++i) traces_[i] += flow * unit_traces_[i];
  });
}

/// Where the trace is a static pressure, each end sees that and its own dynamic pressure.
template <class T>
void BlockEquations<T>::inject_static_junctions() {
  for (const int e : mesh_->static_elements) {
    const Element& element = mesh_->elements[e];
    const auto offset = [&](int side) {
      if (!element.is_static[side]) return T{};
      return from_blocks<T>([&](int j) { return state_->spectra.kinetic_at_end(block_ + j, element, side); });
    };
    system_.inject_offsets(e, {offset(0), offset(1)}, traces_.data());
  }
}

template <class T>
void BlockEquations<T>::inject_intramyocardial() {
  for (std::size_t i = 0; i < mesh_->coronaries.size(); ++i) {
    const int terminal = mesh_->coronaries[i].terminal;
    const T pressure = harmonic_back_pressure(mesh_->terminals[terminal].outlet, T{Real{}, damped_sigma().im},
                                              harmonics(state_->intramyocardial[i]));
    system_.inject_back_pressure(terminal, pressure, traces_.data());
  }
}

template <class T>
void BlockEquations<T>::inject_changing_outlets() {
  const ChangingOutlets& outlets = state_->outlets;
  for (std::size_t i = 0; i < outlets.size(); ++i) {
    system_.inject_back_pressure(outlets.terminal(i), harmonics(outlets.back_pressure(i)), traces_.data());
  }
}

/// Adds to the traces the inflow, the other prescribed waves, the stenoses' sources and the back pressures; and solves.
template <class T>
void BlockEquations<T>::inject_and_solve(const auto& push, const auto& back_pressure) {
  T* const traces = traces_.data();
  traces[mesh_->inlet_trace] += harmonics(state_->inflow);
  for (std::size_t i = 0; i < mesh_->ports.size(); ++i) {
    system_.inject_port(mesh_->ports[i], harmonics(state_->port_waves[i]), traces);
  }
  for (int i = 0; i < std::ssize(mesh_->throats); ++i) system_.inject_push(i, push(i), traces);
  for (int i = 0; i < std::ssize(mesh_->terminals); ++i) system_.inject_back_pressure(i, back_pressure(i), traces);
  inject_intramyocardial();
  inject_changing_outlets();
  system_.solve_traces(traces);
}

template <class T>
void BlockEquations<T>::store_throat_flows(const auto& push) {
  for (int i = 0; i < std::ssize(mesh_->throats); ++i) {
    const T flow = system_.throat_flow(i, push(i), traces_.data());
    for (int j = 0; j < T::blocks; ++j) state_->spectra.block[block_ + j].throat_flows[i] = block_of(flow, j);
  }
}

template <class T>
void BlockEquations<T>::solve_linear_traces() {
  vectorised_for<T>([&] {
    const auto steady_push = [&](int i) {
      const double flow = state_->steady.throat_flow[i];
      return mean(mesh_->throats[i].loss.turbulent * flow * std::abs(flow));
    };
    std::ranges::fill(traces_, T{});
    inject_and_solve(steady_push, [&](int i) { return level(mesh_->terminals[i].outlet.outflow_pressure); });
    store_throat_flows(steady_push);
    std::ranges::fill(elements_, ElementState{});

    const auto stored = starts_of(&BlockSpectra::traces);
    for (int i = 0; i < mesh_->traces; ++i) {
      if (block_ == 0) state_->spectra.mean_traces[i] = state_->steady.datum + traces_[i].re[0];
      const T pulse = traces_[i] - mean(traces_[i].re[0]);
      for (int j = 0; j < T::blocks; ++j) state_->trace_squares[i].sum += 2 * norm(stored[j][i] = block_of(pulse, j));
    }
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

/// Solves these elements apart, and starts the traces with what all the elements' f send into them.
template <class T>
void BlockEquations<T>::take_terms(std::span<const int> elements, bool is_selective) {
  const bool takes_all = elements.size() == elements_.size();
  std::vector<T>& sums = is_selective ? inflows_ : traces_;
  if (takes_all || std::ranges::none_of(elements_, &ElementState::has_terms)) std::ranges::fill(sums, T{});

  const auto kept = starts_of(&BlockSpectra::nonlinear_terms);
  const auto keep = [&](int i, const T& h, const T& q) {
    for (int j = 0; j < T::blocks; ++j) kept[j][i] = {block_of(h, j), block_of(q, j)};
  };
  system_.solve_apart(elements, nonlinear_terms(), keep, [&](int e, int side, const T& flow) {
    sums[mesh_->elements[e].traces[side]] += !takes_all && elements_[e].has_terms ? flow - outflows_[e][side] : flow;
    if (is_selective) outflows_[e][side] = flow;
  });
  if (is_selective) std::ranges::copy(inflows_, traces_.begin());
  for (const int e : elements) elements_[e].has_terms = true;
  for (ElementState& element : elements_) element.is_solved = false;
}

template <class T>
void BlockEquations<T>::solve_traces(std::span<const int> elements, bool is_selective) {
  vectorised_for<T>([&] {
    if (is_damped_) add_damping_to_terms();
    take_terms(elements, is_selective);
    inject_static_junctions();
    const auto at = starts_of(&BlockSpectra::points);
    const auto back_pressure = [&](int i) {  // the outlet is driven by the static pressure Ĥ − E
      const Terminal& terminal = mesh_->terminals[i];
      const T outflow_pressure = level(terminal.outlet.outflow_pressure);
      if (!elements_[terminal.element].has_terms) return outflow_pressure;
      return outflow_pressure + from_blocks<T>([&](int j) {
               return extrapolate<FloatBlock>(*mesh_, terminal, [&](int point) { return at[j][point].kinetic; });
             });
    };
    inject_and_solve([&](int i) { return push(i); }, back_pressure);
  });
}

template <class T>
void BlockEquations<T>::store_traces() {
  vectorised_for<T>([&] {
    store_throat_flows([&](int i) { return push(i); });
    const auto stored = starts_of(&BlockSpectra::traces);
    for (int i = 0; i < mesh_->traces; ++i) {
      Floats square{};
      if (block_ == 0) {
        const double now = state_->steady.datum + traces_[i].re[0];
        const auto change = static_cast<float>(now - std::exchange(state_->spectra.mean_traces[i], now));
        square = Floats{change * change};
      }
      const T pulse = traces_[i] - mean(traces_[i].re[0]);
      for (int j = 0; j < T::blocks; ++j) {
        square += 2 * norm(block_of(pulse, j) - stored[j][i]);
        stored[j][i] = block_of(pulse, j);
      }
      state_->trace_squares[i].sum += square;
    }
  });
}

template <class T>
void BlockEquations<T>::solve_elements(std::span<const int> elements) {
  linear_.clear();
  nonlinear_.clear();
  for (const int e : elements) {
    if (!std::exchange(elements_[e].is_solved, true)) (elements_[e].has_terms ? nonlinear_ : linear_).push_back(e);
  }
  if (!mesh_->static_elements.empty()) {  // each of these sees traces of its own, and so is solved alone
    const auto is_static = [&](int e) { return mesh_->elements[e].is_static != std::array{false, false}; };
    for (const int& e : nonlinear_) {
      if (is_static(e)) system_.with_offsets(e, traces_.data(), [&] { add_responses({}, {&e, 1}); });
    }
    std::erase_if(nonlinear_, is_static);
  }
  add_responses(linear_, nonlinear_);
}

template <class T>
void BlockEquations<T>::add_responses(std::span<const int> linear, std::span<const int> nonlinear) {
  if (linear.empty() && nonlinear.empty()) return;
  vectorised_for<T>([&] {
    const auto at = starts_of(&BlockSpectra::points);
    const double* const base = state_->spectra.base.data();
    Squares *const squares = state_->squares.data(), *const flow_squares = state_->flow_squares.data();
    system_.add_responses(linear, traces_.data(), LinearNetwork<T>::nothing_kept, [&](int i, const T& h, const T& q) {
      const T above_base = h - level(base[i]);
      for (int j = 0; j < T::blocks; ++j) {
        const FloatBlock pressure = block_of(above_base, j);
        squares[i].sum += 2 * norm(pressure);
        flow_squares[i].sum += 2 * norm(block_of(q, j));
        at[j][i] = {.pressure = pressure, .flow = block_of(q, j)};
      }
    });
    system_.add_responses(nonlinear, traces_.data(), nonlinear_terms(), [&](int i, const T& h, const T& q) {
      const T above_base = h - level(base[i]);
      for (int j = 0; j < T::blocks; ++j) {
        PointSpectra& point = at[j][i];
        const FloatBlock pressure = block_of(above_base, j) - point.kinetic;
        squares[i].sum += (2 - block_of(mean_lane_, j).re) * norm(pressure - point.pressure);  // Parseval
        flow_squares[i].sum += 2 * norm(block_of(q, j) - point.flow);
        point.pressure = pressure;
        point.flow = block_of(q, j);
      }
    });
  });
}

template class BlockEquations<Block>;
template class BlockEquations<SplitBlock>;
template class BlockEquations<FloatBlock>;
template class BlockEquations<WideBlock>;

}  // namespace pulsemill::solver
