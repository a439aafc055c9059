#pragma once

#include <vector>

#include "solver/discretisation/element_system.hpp"
#include "solver/discretisation/mesh.hpp"
#include "solver/discretisation/published_wall.hpp"
#include "solver/discretisation/trace_system.hpp"

namespace pulsemill::solver {

/// The linear equations Y H + Q_x = f₁ and Z Q + H_x = f₂ on the whole mesh. At every trace the flows sum to zero.
/// The periodic solver has one for each block of harmonics; steady flow and time steps have one in real numbers.
/// It adds the terms of the published wall, if the mesh has them. Only `resize` allocates.
template <class T>
class LinearNetwork {
 public:
  /// The mesh must outlive the use of this object. One for steady flow has no use for the published wall.
  void resize(const Mesh& mesh, bool is_steady = false) {
    mesh_ = &mesh;
    with_wall_terms_ = mesh.has_published_wall && !is_steady;
    std::size_t size = 0;
    for (const Element& element : mesh.elements) {
      with_system(element, nullptr, [&](const auto& system) { size += system.storage; });
    }
    if (factors_.size() < size) factors_.resize(size);
    terminals_.resize(mesh.terminals.size());
    throats_.resize(mesh.throats.size());
    traces_.resize(mesh.elimination, /*is_reciprocal=*/!with_wall_terms_);
  }

  /// For the time dependence exp(σt). `point(i)` gives Y and Z as a PerEquation. `terminal(i)` and `throat(i)` give
  /// impedances.
  void factor(const T& sigma, const auto& point, const auto& terminal, const auto& throat) {
    sigma_ = sigma;
    traces_.clear();
    int link = 0;
    for_each_element([&](const Element& element, const auto& system, auto y, auto z) {
      auto c = y;
      gather(element, point, y, z);
      for (int i = 0; system.is_coupled && i < system.points; ++i) {
        const Point& at = mesh_->points[element.first_point + i];
        c[i] = at.weight * momentum_coupling(at, sigma);
      }
      system.factor(y, z, c);
      const auto circuit = system.circuit(y);
      traces_.add_link(link++, seen(element, circuit.links));
      const std::array<T, 2> shunts = seen(element, circuit.shunts);
      for (const int side : {0, 1}) traces_.add_shunt(element.traces[side], shunts[side]);
    });
    for (int i = 0; i < std::ssize(throats_); ++i) {
      throats_[i] = reciprocal(throat(i));
      traces_.add_link(link++, {throats_[i], throats_[i]});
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
    solve_traces(source, traces);
    solve_elements(source, traces, take);
  }

  /// The two halves of `solve`.
  void solve_traces(const auto& source, T* traces) {
    for_each_element([&](const Element& element, const auto& system, auto h, auto q) {
      gather(element, source, h, q);
      system.solve(h, q);
      const auto out = system.outgoing(h, q);
      traces[element.traces[0]] += out[0];
      traces[element.traces[1]] += out[1];
    });
    solve_without_sources(traces, nullptr);
  }
  void solve_elements(const auto& source, const T* traces, const auto& take) {
    for_each_element([&](const Element& element, const auto& system, auto h, auto q) {
      gather(element, source, h, q);
      system.add_traces(seen(element, {traces[element.traces[0]], traces[element.traces[1]]}), h, q);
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
        system.add_traces(seen(element, {traces[element.traces[0]], traces[element.traces[1]]}), h, q);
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

  void inject_port(const MeshPort& port, const T& value, T* traces) const {
    traces[port.trace] += port.terminal < 0 ? value : terminals_[port.terminal] * value;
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
  /// Calls `use` with the element's system, whose type knows its size and form.
  void with_system(const Element& element, T* factors, const auto& use) const {
    with_constant(element.points, [&](auto n) {
      if (element.is_coupled && with_wall_terms_) {
        use(ElementSystem<T, n(), true>(factors, element.tau));
      } else {
        use(ElementSystem<T, n(), false>(factors, element.tau));
      }
    });
  }

  /// Calls `kernel(element, its system, zeros, zeros)`; the zeros are arrays with a value for each point.
  void for_each_element(const auto& kernel) {
    T* factors = factors_.data();
    for (const Element& element : mesh_->elements) {
      with_system(element, factors, [&]<class System>(const System& system) {
        kernel(element, system, typename System::Values{}, typename System::Values{});
        factors += System::storage;
      });
    }
  }

  /// A value at each end of an element, times the factor that the end puts on its trace.
  [[nodiscard]] std::array<T, 2> seen(const Element& element, const std::array<T, 2>& ends) const {
    if (!with_wall_terms_) return ends;
    return {seen_trace(element, 0, sigma_, ends[0]), seen_trace(element, 1, sigma_, ends[1])};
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

  T sigma_{};
  const Mesh* mesh_ = nullptr;
  bool with_wall_terms_ = false;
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

/// The upwind flow out of the last element at a terminal, from Q and H at its points and the trace that it sees.
/// Unlike the outlet's own law, it stays accurate as the outlet's resistance goes to 0.
double flow_out(const Mesh& mesh, const Terminal& terminal, const auto& q, const auto& h, double trace) {
  return (terminal.side == 0 ? -1 : 1) * extrapolate<double>(mesh, terminal, q) +
         mesh.elements[terminal.element].tau * (extrapolate<double>(mesh, terminal, h) - trace);
}

}  // namespace pulsemill::solver
