#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "solver/discretisation/linear_network.hpp"
#include "solver/periodic/linear_point.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"
#include "solver/periodic/throat_coupling.hpp"

namespace pulsemill::solver {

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

  /// A shift adds ε|σ| to σ in Y and Z, and the same terms times the present H and Q to f: the solution is unchanged.
  /// With `silent` elements, f must be 0.
  void factor(int first_block, bool is_shifted, std::span<const std::uint8_t> silent = {});
  [[nodiscard]] int first_block() const { return block_; }

  /// Solves with f = 0: first the traces, and then the elements that are not silent, adding the square of their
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
  void add_shift_to_remainder();
  void inject(const auto& push, const auto& back_pressure);
  void store_traces(const auto& push);
  template <class Record>
  [[nodiscard]] auto starts_of(std::vector<Record> BlockSpectra::*member) const;
  [[nodiscard]] auto remainder() const;
  [[nodiscard]] T harmonics(const std::vector<FloatBlock>& series) const;
  [[nodiscard]] T push(int throat) const;
  [[nodiscard]] T shifted_sigma() const;
  [[nodiscard]] T mean(double value) const;

  const Mesh* mesh_ = nullptr;
  BeatState* state_ = nullptr;
  int block_ = 0;
  bool is_shifted_ = false;
  LinearNetwork<T> system_;
  std::vector<T> traces_, unit_traces_;
};

}  // namespace pulsemill::solver
