#pragma once

#include <cstdint>
#include <span>
#include <type_traits>
#include <vector>

#include "solver/discretisation/element_system.hpp"
#include "solver/discretisation/mesh.hpp"
#include "solver/discretisation/published_wall.hpp"
#include "solver/discretisation/trace_system.hpp"

namespace pulsemill::solver {

/// Two numbers at a point: the sources F₁ and F₂, or the H and Q that solving makes of them.
template <class T>
struct PointPair {
  T first{}, second{};
};

/// The linear equations Y H + Q_x = f₁ and Z Q + H_x + C H = f₂ on the whole mesh. At every trace the flows sum to
/// zero. The periodic solver has one for each block of harmonics; steady flow and time stepping have one in real
/// numbers. Only `resize`, and the first `inject_offsets`, allocate.
///
/// After `factor`, a solution takes four steps on the traces, which start at 0: `inject…` what enters from outside,
/// `solve_apart` if there are sources, `solve_traces`, and `add_responses`.
template <class T>
class LinearNetwork {
 public:
  /// The mesh must outlive the use of this object. Steady flow has no use for the Nektar1D-compatible wall coupling.
  void resize(const Mesh& mesh, bool is_steady = false) {
    mesh_ = &mesh;
    with_wall_terms_ = mesh.has_published_wall && !is_steady;
    std::size_t size = 0;
    for (const Element& element : mesh.elements) {
      with_kind(element, [&]<class System>(Kind<System> /*kind*/) { size += System::factors; });
    }
    places_.resize(mesh.elements.size());
    is_live_.reserve(mesh.traces);
    active_.reserve(mesh.elements.size());
    if (factors_.size() < size) factors_.resize(size);
    if (responses_.size() < 4 * mesh.points.size()) responses_.resize(4 * mesh.points.size());
    terminals_.resize(mesh.terminals.size());
    throats_.resize(mesh.throats.size());
    traces_.resize(mesh.elimination, /*is_reciprocal=*/!with_wall_terms_);
  }

  /// For the time dependence exp(σt). `point(i)` gives Coefficients; `terminal(i)` and `throat(i)` give impedances.
  /// An element that is `inactive` only absorbs what reaches its ends. Then there may be no sources.
  void factor(const T& sigma, const auto& point, const auto& terminal, const auto& throat,
              std::span<const std::uint8_t> inactive = {}) {
    sigma_ = sigma;
    traces_.clear();
    active_.clear();
    Place next;
    for (int e = 0; e < std::ssize(mesh_->elements); ++e) {
      const Element& element = mesh_->elements[e];
      if (!inactive.empty() && inactive[e] != 0) {
        for (const int trace : element.traces) traces_.add_shunt(trace, T{} + element.tau);
        continue;
      }
      active_.push_back(e);
      places_[e] = next;
      with_system(e, [&]<class System>(const System& system) {
        next = {next.factors + System::factors, next.responses + System::responses};
        prefetch<System::factors * sizeof(T), Cache::outer>(factors_.data() + next.factors);
        prefetch<System::responses * sizeof(T), Cache::outer>(responses_.data() + next.responses);
        const auto circuit = system.factor([&](int i) { return point(element.first_point + i); });
        traces_.add_link(e, seen(element, circuit.links));
        const std::array<T, 2> shunts = seen(element, circuit.shunts);
#pragma GCC unroll 2
        for (const int side : {0, 1}) traces_.add_shunt(element.traces[side], shunts[side]);
      });
    }
    int link = static_cast<int>(mesh_->elements.size());
    for (int i = 0; i < std::ssize(throats_); ++i) {
      throats_[i] = reciprocal(throat(i));
      traces_.add_link(link++, {throats_[i], throats_[i]});
    }
    for (int i = 0; i < std::ssize(terminals_); ++i) {
      terminals_[i] = reciprocal(terminal(i));
      traces_.add_shunt(mesh_->terminals[i].trace, terminals_[i]);
    }
    if (!inactive.empty()) find_live_traces();
    traces_.factor(inactive.empty() ? std::span<const std::uint8_t>{} : is_live_);
  }

  /// The numbers of the elements that are not inactive.
  [[nodiscard]] std::span<const int> elements() const { return active_; }

  /// Solves these elements with their traces at 0. `source(i)` gives F₁ and F₂ at a point, and `keep(i, H, Q)` receives
  /// that solution. `emit(element, side, flow)` receives what then flows out at each end, to inject into its trace.
  void solve_apart(std::span<const int> elements, const auto& source, const auto& keep, const auto& emit) {
    for (const int& e : elements) {
      prefetch<12 * sizeof(T), Cache::outer>(factors_.data() + place_after(e, elements).factors);
      const int first = mesh_->elements[e].first_point;
      with_system(e, [&]<class System>(const System& system) {
        typename System::Values h, q;
#pragma GCC unroll 4
        for (int i = 0; i < System::points; ++i) {
          const PointPair<T> sources = source(first + i);
          h[i] = sources.first;
          q[i] = sources.second;
        }
        system.solve(h, q);
#pragma GCC unroll 4
        for (int i = 0; i < System::points; ++i) keep(first + i, h[i], q[i]);
#pragma GCC unroll 2
        for (const int side : {0, 1}) emit(e, side, system.outgoing(side, h, q));
      });
    }
  }

  /// The flow injected at each trace goes in, and Ĥ comes out.
  void solve_traces(T* traces) const { traces_.solve(traces); }

  /// In these elements, `kept(i)` gives back H and Q from `solve_apart`, or is `nothing_kept`; `take(i, H, Q)` receives
  /// the whole solution.
  void add_responses(std::span<const int> elements, const T* traces, const auto& kept, const auto& take) {
    for (const int& e : elements) {
      prefetch<12 * sizeof(T), Cache::outer>(responses_.data() + place_after(e, elements).responses);
      const Element& element = mesh_->elements[e];
      const std::array<T, 2> ends = seen(element, {traces[element.traces[0]], traces[element.traces[1]]});
      with_system(e, [&]<class System>(const System& system) {
#pragma GCC unroll 4
        for (int i = 0; i < System::points; ++i) {
          auto [h, q] = kept(element.first_point + i);
          system.add_responses(ends, i, h, q);
          take(element.first_point + i, h, q);
        }
      });
    }
  }
  static constexpr auto nothing_kept = [](int /*point*/) { return PointPair<T>{}; };

  /// The ends of element e see these pressures on top of their traces; see `with_offsets`. As sources in the
  /// element they would drive a flow through a short one so large that its rounding would show.
  void inject_offsets(int e, const std::array<T, 2>& offsets, T* traces) {
    const Element& element = mesh_->elements[e];
    offsets_.resize(mesh_->elements.size());
    const std::array<T, 2> gains = seen(element, {T{} + 1, T{} + 1});
    offsets_[e] = {offsets[0] * reciprocal(gains[0]), offsets[1] * reciprocal(gains[1])};
    with_system(e, [&]<class System>(const System& system) {
      typename System::Values h{}, q{};
      for (int i = 0; i < System::points; ++i) system.add_responses(offsets, i, h[i], q[i]);
      for (const int side : {0, 1}) {
        traces[element.traces[side]] += system.outgoing(side, h, q) - element.tau * offsets[side];
      }
    });
  }

  /// Calls `respond`, for `add_responses` in element e alone, while its traces have the offsets on top.
  void with_offsets(int e, T* traces, const auto& respond) const {
    T &start = traces[mesh_->elements[e].traces[0]], &end = traces[mesh_->elements[e].traces[1]];
    const std::array<T, 2> plain{start, end};
    start += offsets_[e][0];
    end += offsets_[e][1];
    respond();
    start = plain[0];
    end = plain[1];
  }

  /// A terminal's outflow is (Ĥ − back pressure)/impedance. Call `…flow` after solving.
  void inject_back_pressure(int terminal, const T& pressure, T* traces) const {
    traces[mesh_->terminals[terminal].trace] += terminals_[terminal] * pressure;
  }
  [[nodiscard]] T terminal_flow(int terminal, const T& back_pressure, const T* traces) const {
    return terminals_[terminal] * (traces[mesh_->terminals[terminal].trace] - back_pressure);
  }

  void inject_port(const MeshPort& port, const T& value, T* traces) const {
    traces[port.trace] += port.terminal < 0 ? value : terminals_[port.terminal] * value;
  }

  /// A throat carries (Ĥ₀ − Ĥ₁ + push)/impedance, where `push` is a pressure source in series.
  void inject_push(int throat, const T& push, T* traces) const {
    traces[mesh_->throats[throat].traces[0]] -= throats_[throat] * push;
    traces[mesh_->throats[throat].traces[1]] += throats_[throat] * push;
  }
  [[nodiscard]] T throat_flow(int throat, const T& push, const T* traces) const {
    const auto [from, to] = mesh_->throats[throat].traces;
    return throats_[throat] * (traces[from] - traces[to] + push);
  }

 private:
  template <class System>
  using Kind = std::type_identity<System>;

  /// Where an element's factors and responses start.
  struct Place {
    int factors = 0, responses = 0;
  };

  /// That of the next element in a list, which the processor cannot foresee if the list has gaps.
  [[nodiscard]] Place place_after(const int& e, std::span<const int> elements) const {
    return places_[&e == &elements.back() ? e : (&e)[1]];
  }

  /// Calls `use(the Kind of the element's system)`. That type knows the element's size and form.
  void with_kind(const Element& element, const auto& use) const {
    with_constant(element.points, [&](auto n) {
      if (element.is_coupled && with_wall_terms_) {
        use(Kind<ElementSystem<T, n(), true>>{});
      } else {
        use(Kind<ElementSystem<T, n(), false>>{});
      }
    });
  }

  /// Calls `kernel(the system of element e)`.
  void with_system(int e, const auto& kernel) {
    const Element& element = mesh_->elements[e];
    with_kind(element, [&]<class System>(Kind<System> /*kind*/) {
      kernel(System(factors_.data() + places_[e].factors, responses_.data() + places_[e].responses, element.tau));
    });
  }

  /// No wave reaches a trace that has only inactive elements.
  void find_live_traces() {
    is_live_.assign(mesh_->traces, 0);
    const auto mark = [&](const std::array<int, 2>& ends) { is_live_[ends[0]] = is_live_[ends[1]] = 1; };
    for (const int e : active_) mark(mesh_->elements[e].traces);
    for (const Throat& throat : mesh_->throats) mark(throat.traces);
    for (const MeshPort& port : mesh_->ports) is_live_[port.trace] = 1;
    is_live_[mesh_->inlet_trace] = 1;
  }

  /// A value at each end of an element, times the factor that the end puts on its trace.
  [[nodiscard]] std::array<T, 2> seen(const Element& element, const std::array<T, 2>& ends) const {
    if (!with_wall_terms_) return ends;
    return {seen_trace(element, 0, sigma_, ends[0]), seen_trace(element, 1, sigma_, ends[1])};
  }

  T sigma_{};
  const Mesh* mesh_ = nullptr;
  bool with_wall_terms_ = false;
  std::vector<int> active_;
  std::vector<std::uint8_t> is_live_;
  std::vector<Place> places_;
  std::vector<T> factors_, responses_;
  std::vector<std::array<T, 2>> offsets_;  // of each element, as changes of its traces
  std::vector<T> terminals_, throats_;     // admittances
  TraceSystem<T> traces_;
};

/// The value at a terminal of the polynomial through `at_point(i)` in its element.
template <class T>
T extrapolate(const Mesh& mesh, const Terminal& terminal, const auto& at_point) {
  return extrapolate<T>(mesh.elements[terminal.element], terminal.side, at_point);
}

/// The upwind flow out of the last element at a terminal, from Q and H at its points and the trace that it sees.
/// Unlike the outlet's own law, it stays accurate as the outlet's resistance goes to 0.
double flow_out(const Mesh& mesh, const Terminal& terminal, const auto& q, const auto& h, double trace) {
  return (terminal.side == 0 ? -1 : 1) * extrapolate<double>(mesh, terminal, q) +
         mesh.elements[terminal.element].tau * (extrapolate<double>(mesh, terminal, h) - trace);
}

}  // namespace pulsemill::solver
