#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/discretisation/element_system.hpp"
#include "solver/discretisation/linear_network.hpp"
#include "solver/periodic/changing_outlets.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"
#include "solver/periodic/throat_coupling.hpp"

namespace pulsemill::solver {

/// The linear equations at a point, about the steady flow. With the retardation time τ = 2γ/β:
///
///   Y = σ·(2s̄/β)/(1 + στ)        Z = σρ/Ā + K′/Ā²        C = g·θ, of the wall coupling, with θ = στ/(1 + στ)
class LinearPoint {
 public:
  LinearPoint(const Point& point, double s, double density)
      : retardation_(static_cast<float>(point.retardation_time())),
        compliance_(static_cast<float>(point.weight * 2 * s / point.beta)),
        inertance_(static_cast<float>(point.weight * density / (s * s))),
        resistance_(static_cast<float>(point.weight * operator_friction(point) / (s * s * s * s))),
        coupling_(static_cast<float>(point.weight * point.coupling)) {}

  /// For σ = i·frequency. `rate` stands for the first σ of Y and of Z, which damping changes.
  template <class T>
  [[nodiscard]] Coefficients<T> at(const decltype(T::re)& frequency, const T& rate) const {
    const auto lag = retardation_ * frequency, yielding = 1 / (1 + lag * lag);  // 1/(1 + στ) = yielding·(1 − i·lag)
    const auto coupling = coupling_ * lag * yielding;
    return {.y = (compliance_ * yielding) * (rate - lag * times_i(rate)),
            .z = inertance_ * rate + resistance_,
            .c = {coupling * lag, coupling}};
  }

  /// What Y and Z gain for each 1/s more of `rate`.
  [[nodiscard]] std::pair<FloatBlock, float> per_rate(const Floats& frequency) const {
    return {at(frequency, FloatBlock{} + 1).y, inertance_};
  }

  [[nodiscard]] float resistance() const { return resistance_; }
  [[nodiscard]] float inertance() const { return inertance_; }

 private:
  float retardation_;                                     // s
  float compliance_, inertance_, resistance_, coupling_;  // each times the point's weight
};

/// Z = resistance + σ·inertance, along a whole element.
struct SeriesImpedance {
  double resistance = 0, inertance = 0;
};

inline SeriesImpedance series_impedance(const Element& element, const std::vector<LinearPoint>& points) {
  SeriesImpedance sum;
  for (const LinearPoint& point : std::span(points).subspan(element.first_point, element.points)) {
    sum = {sum.resistance + point.resistance(), sum.inertance + point.inertance()};
  }
  return sum;
}

/// A mean square of pressure, as a sum over the lanes. Each block adds to it.
struct alignas(sizeof(Floats)) Squares {
  Floats sum{};
};

/// What the blocks of one subject share.
struct BeatState {
  SteadyFlow steady;
  std::vector<LinearPoint> linear;
  std::vector<FloatBlock> inflow;
  std::vector<std::vector<FloatBlock>> port_waves;
  std::vector<std::vector<FloatBlock>> intramyocardial;  ///< P_im of each of Mesh::coronaries
  Spectra spectra;
  ThroatCoupling throats;
  ChangingOutlets outlets;
  std::vector<Squares> squares;        ///< at each point
  std::vector<Squares> flow_squares;   ///< likewise, of flow
  std::vector<Squares> trace_squares;  ///< at each trace
};

/// The linear equations of one block of harmonics σ = ikω, with the coefficients of LinearPoint.
///
/// T is FloatBlock or, with wide vectors, WideBlock for two blocks at once. If the lowest block needs double precision,
/// its T is SplitBlock or Block. Only `resize` and `measure_inlet` allocate.
///
/// The unknown is H less the *datum*, which is the steady pressure at the inlet. A constant solves harmonic 0 exactly,
/// and without it the small differences of mean pressure along a wide vessel keep their digits.
template <class T>
class BlockEquations {
 public:
  /// The arguments must outlive the use of this object.
  void resize(const Mesh& mesh, BeatState& state);

  /// Damping adds ε|σ| to σ in Y and Z, and the same terms times the present H and Q to f: the solution is unchanged.
  /// With `inactive` elements, f must be 0.
  void factor(int first_block, bool is_damped, std::span<const std::uint8_t> inactive = {});
  [[nodiscard]] int first_block() const { return block_; }

  /// Solves the traces with f = 0, and adds their squares to `trace_squares`.
  void solve_linear_traces();

  /// Solves the traces with the f that the spectra hold for these elements. The others keep the f that they had, which
  /// needs the last call to have been `selective` too.
  void solve_traces(std::span<const int> elements, bool is_selective);

  /// After that, stores the traces, and adds the square of their change to `trace_squares`.
  void store_traces();

  /// Works out P and Q inside these elements, unless they already agree with the traces. Adds the square of the change
  /// of pressure to `squares`, and that of flow to `flow_squares`.
  void solve_elements(std::span<const int> elements);

  /// The numbers of the elements that are not inactive.
  [[nodiscard]] std::span<const int> elements() const { return system_.elements(); }

  /// For a heart, which changes the inflow between `solve_traces` and `store_traces`. After `factor`, `measure_inlet`
  /// finds the impedance.
  void measure_inlet();
  [[nodiscard]] const T& inlet_impedance() const { return unit_traces_[mesh_->inlet_trace]; }
  [[nodiscard]] const T& inlet_pressure() const { return traces_[mesh_->inlet_trace]; }  ///< less the datum
  void add_inflow(const std::vector<FloatBlock>& more);                                  ///< of every block

 private:
  using Real = decltype(T::re);

  struct ElementState {
    bool has_terms = false;  ///< whether its f has been worked out at all
    bool is_solved = false;  ///< whether its P and Q agree with the traces
  };

  void measure_throats();
  void add_damping_to_terms();
  void add_responses(std::span<const int> linear, std::span<const int> nonlinear);
  void inject_static_junctions();
  void inject_intramyocardial();
  void inject_changing_outlets();
  void inject_and_solve(const auto& push, const auto& back_pressure);
  void take_terms(std::span<const int> elements, bool is_selective);
  void store_throat_flows(const auto& push);
  template <class Record>
  [[nodiscard]] auto starts_of(std::vector<Record> BlockSpectra::*member) const;
  [[nodiscard]] auto nonlinear_terms() const;
  [[nodiscard]] T harmonics(const std::vector<FloatBlock>& series) const;
  [[nodiscard]] T push(int throat) const;
  [[nodiscard]] T damped_sigma() const;
  [[nodiscard]] T mean(double value) const { return {typename T::Scalar(value) * mean_lane_.re, Real{}}; }
  [[nodiscard]] T level(double pressure) const { return mean(pressure - state_->steady.datum); }

  const Mesh* mesh_ = nullptr;
  BeatState* state_ = nullptr;
  int block_ = 0;
  bool is_damped_ = false;
  LinearNetwork<T> system_;
  T mean_lane_;  // 1 in the lane of harmonic 0, if it has that one
  std::vector<T> traces_, unit_traces_;
  std::vector<std::array<T, 2>> outflows_;  // that each element's f sends into its two traces
  std::vector<T> inflows_;                  // their sum at each trace
  std::vector<ElementState> elements_;
  std::vector<int> linear_, nonlinear_;  // the elements that `solve_elements` has to solve
};

}  // namespace pulsemill::solver
