#pragma once

#include <vector>

#include "solver/discretisation/element_system.hpp"
#include "solver/discretisation/mesh.hpp"
#include "solver/discretisation/trace_system.hpp"

namespace pulsemill::solver {

/// The linear equations Y H + Q_x = f₁ and Z Q + H_x = f₂ on the whole mesh. At every trace the flows sum to zero.
/// The periodic solver has one for each block of harmonics; steady flow and time steps have one in real numbers.
/// Only `resize` allocates.
template <class T>
class LinearNetwork {
 public:
  /// The mesh must outlive the use of this object.
  void resize(const Mesh& mesh) {
    mesh_ = &mesh;
    std::size_t size = 0;
    for (const Element& element : mesh.elements) {
      with_constant(element.points, [&](auto n) { size += ElementSystem<T, n()>::storage; });
    }
    if (factors_.size() < size) factors_.resize(size);
    terminals_.resize(mesh.terminals.size());
    throats_.resize(mesh.throats.size());
    traces_.resize(mesh.elimination);
  }

  /// `point(i)` gives Y and Z as a PerEquation. `terminal(i)` and `throat(i)` give impedances.
  void factor(const auto& point, const auto& terminal, const auto& throat) {
    traces_.clear();
    int link = 0;
    for_each_element([&](const Element& element, const auto& system, auto y, auto z) {
      gather(element, point, y, z);
      system.factor(y, z);
      const auto circuit = system.circuit(y);
      traces_.add_link(link++, circuit.link);
      for (const int side : {0, 1}) traces_.add_shunt(element.traces[side], circuit.shunts[side]);
    });
    for (int i = 0; i < std::ssize(throats_); ++i) {
      throats_[i] = reciprocal(throat(i));
      traces_.add_link(link++, throats_[i]);
    }
    for (int i = 0; i < std::ssize(terminals_); ++i) {
      terminals_[i] = reciprocal(terminal(i));
      traces_.add_shunt(mesh_->terminals[i].trace, terminals_[i]);
    }
    traces_.factor();
  }

  /// `source(i)` gives f₁ and f₂ at a point, and `take(i, H, Q)` receives its solution.
  /// `traces` holds the flow injected at each trace on entry, and Ĥ on exit.
  void solve(const auto& source, T* traces, const auto& take) {
    for_each_element([&](const Element& element, const auto& system, auto h, auto q) {
      gather(element, source, h, q);
      system.solve(h, q);
      const auto out = system.outgoing(h, q);
      traces[element.traces[0]] += out[0];
      traces[element.traces[1]] += out[1];
    });
    solve_without_sources(traces, nullptr);
    for_each_element([&](const Element& element, const auto& system, auto h, auto q) {
      gather(element, source, h, q);
      system.add_traces({traces[element.traces[0]], traces[element.traces[1]]}, h, q);
      system.solve(h, q);
#pragma GCC unroll 4
      for (int i = 0; i < system.points; ++i) take(element.first_point + i, h[i], q[i]);
    });
  }

  /// As `solve` with f₁ = f₂ = 0, at half the cost. With nullptr for `take` it finds the traces alone.
  void solve_without_sources(T* traces, const auto& take) {
    traces_.solve(traces);
    if constexpr (!std::is_null_pointer_v<std::remove_cvref_t<decltype(take)>>) {
      for_each_element([&](const Element& element, const auto& system, auto h, auto q) {
        system.add_traces({traces[element.traces[0]], traces[element.traces[1]]}, h, q);
        system.solve(h, q);
#pragma GCC unroll 4
        for (int i = 0; i < system.points; ++i) take(element.first_point + i, h[i], q[i]);
      });
    }
  }

  /// A terminal drains (Ĥ − back pressure)/impedance. Call `inject…` before solving, and `…flow` after.
  void inject_back_pressure(int terminal, const T& pressure, T* traces) const {
    traces[mesh_->terminals[terminal].trace] += terminals_[terminal] * pressure;
  }
  [[nodiscard]] T terminal_flow(int terminal, const T& back_pressure, const T* traces) const {
    return terminals_[terminal] * (traces[mesh_->terminals[terminal].trace] - back_pressure);
  }

  /// A throat carries (Ĥ₀ − Ĥ₁ + push)/impedance.
  void inject_push(int throat, const T& push, T* traces) const {
    traces[mesh_->throats[throat].traces[0]] -= throats_[throat] * push;
    traces[mesh_->throats[throat].traces[1]] += throats_[throat] * push;
  }
  [[nodiscard]] T throat_flow(int throat, const T& push, const T* traces) const {
    const auto [from, to] = mesh_->throats[throat].traces;
    return throats_[throat] * (traces[from] - traces[to] + push);
  }

 private:
  /// Calls `kernel(element, its system, zeros, zeros)`; the zeros are arrays with a value for each point.
  void for_each_element(const auto& kernel) {
    T* factors = factors_.data();
    for (const Element& element : mesh_->elements) {
      with_constant(element.points, [&](auto n) {
        using System = ElementSystem<T, n()>;
        kernel(element, System(factors, element.tau), typename System::Values{}, typename System::Values{});
        factors += System::storage;
      });
    }
  }

  template <std::size_t n>
  void gather(const Element& element, const auto& per_length, std::array<T, n>& mass,
              std::array<T, n>& momentum) const {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < n; ++i) {
      const int point = element.first_point + i;
      const PerEquation<T> values = per_length(point);
      mass[i] = mesh_->points[point].weight * values.mass;
      momentum[i] = mesh_->points[point].weight * values.momentum;
    }
  }

  const Mesh* mesh_ = nullptr;
  std::vector<T> factors_;
  std::vector<T> terminals_, throats_;  // admittances
  TraceSystem<T> traces_;
};

/// The value at a terminal of the polynomial through `at_point(i)` in its element.
template <class T>
T extrapolate(const Mesh& mesh, const Terminal& terminal, const auto& at_point) {
  const Element& element = mesh.elements[terminal.element];
  const Basis& basis = basis_of(element.points);
  const Basis::Row& weights = terminal.side == 0 ? basis.left : basis.right;
  T value{};
  for (int i = 0; i < element.points; ++i) value += weights[i] * at_point(element.first_point + i);
  return value;
}

/// The upwind flow out of the last element at a terminal, from Q and H at its points. Unlike the outlet's own law, it
/// stays accurate as the outlet's resistance goes to 0.
double flow_out(const Mesh& mesh, const Terminal& terminal, const auto& q, const auto& h, double trace) {
  return (terminal.side == 0 ? -1 : 1) * extrapolate<double>(mesh, terminal, q) +
         mesh.elements[terminal.element].tau * (extrapolate<double>(mesh, terminal, h) - trace);
}

}  // namespace pulsemill::solver
