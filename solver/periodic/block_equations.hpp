#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "solver/discretisation/element_system.hpp"
#include "solver/discretisation/linear_network.hpp"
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

 private:
  float retardation_;                                     // s
  float compliance_, inertance_, resistance_, coupling_;  // each times the point's weight
};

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
  Spectra spectra;
  ThroatCoupling throats;
  std::vector<Squares> squares;  ///< at each point
};

/// The linear equations of one block of harmonics σ = ikω, with the coefficients of LinearPoint.
///
/// T is SplitBlock for the lowest harmonics, where a wide vessel's impedance is a millionth of the outlets', and
/// FloatBlock for the rest. With wide vectors it is Block, and WideBlock for two blocks at once. Only `resize` and
/// `measure_inlet` allocate.
template <class T>
class BlockEquations {
 public:
  /// The arguments must outlive the use of this object.
  void resize(const Mesh& mesh, BeatState& state);

  /// Damping adds ε|σ| to σ in Y and Z, and the same terms times the present H and Q to f: the solution is unchanged.
  /// With `inactive` elements, f must be 0.
  void factor(int first_block, bool is_damped, std::span<const std::uint8_t> inactive = {});
  [[nodiscard]] int first_block() const { return block_; }

  /// Solves with f = 0: first the traces, and then the elements that are not inactive, adding the square of their
  /// pressure to `squares`.
  void solve_linear_traces();
  void solve_linear_elements();

  /// The same with the f in the spectra, adding the square of the change of pressure.
  void solve_traces();
  void solve_elements();

  /// For a heart, which changes the inflow between those two. After `factor`, `measure_inlet` finds the impedance.
  void measure_inlet();
  [[nodiscard]] const T& inlet_impedance() const { return unit_traces_[mesh_->inlet_trace]; }
  [[nodiscard]] const T& inlet_pressure() const { return traces_[mesh_->inlet_trace]; }
  void add_inflow(const std::vector<FloatBlock>& more);  ///< of every block

 private:
  using Real = decltype(T::re);

  void measure_throats();
  void add_damping_to_terms();
  void inject(const auto& push, const auto& back_pressure);
  void store_traces(const auto& push);
  template <class Record>
  [[nodiscard]] auto starts_of(std::vector<Record> BlockSpectra::*member) const;
  [[nodiscard]] auto nonlinear_terms() const;
  [[nodiscard]] T harmonics(const std::vector<FloatBlock>& series) const;
  [[nodiscard]] T push(int throat) const;
  [[nodiscard]] T damped_sigma() const;
  [[nodiscard]] T mean(double value) const;

  const Mesh* mesh_ = nullptr;
  BeatState* state_ = nullptr;
  int block_ = 0;
  bool is_damped_ = false;
  LinearNetwork<T> system_;
  std::vector<T> traces_, unit_traces_;
};

}  // namespace pulsemill::solver
