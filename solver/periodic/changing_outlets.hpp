#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "solver/numerics/fourier.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// Windkessels whose resistances change within the period. The operator holds a constant impedance Z̄ for each, and the
/// rest of its flow is one more nonlinear term: the back pressure B = Z̄·(Q̄ − Q). Q is the outlet's flow under its
/// present pressure, and Q̄ what the constant one would take. Both come from one recurrence in time, so that its errors
/// mostly cancel. The constant admittances lie midway between the extremes, so that the iteration contracts.
class ChangingOutlets {
 public:
  struct Change {
    int terminal = 0;
    std::function<Resistances(double)> at;  ///< a time within the period, s
  };

  /// For the next periods that are solved. Gives the mesh's terminals the constants.
  void set(std::vector<Change> changes, double period, Mesh& mesh);
  [[nodiscard]] std::size_t size() const { return changes_.size(); }
  [[nodiscard]] int terminal(std::size_t i) const { return changes_[i].terminal; }

  /// Sets B to 0 in so many blocks.
  void start(int blocks);

  /// Sets so many blocks of B from `spectra`.
  void update(const Mesh& mesh, const Spectra& spectra, int blocks, FourierPlans& plans);

  /// Notes by how much the outlets' pressures differ from their elements'. Call it after each iteration, since mixing
  /// blends the elements and not the traces.
  void keep_jumps(const Mesh& mesh, const Spectra& spectra, int blocks);

  [[nodiscard]] const std::vector<FloatBlock>& back_pressure(std::size_t i) const { return back_pressures_[i]; }

 private:
  void sample(const Mesh& mesh, int instants);

  std::vector<Change> changes_;
  double period_ = 0;
  std::vector<WindkesselStep> steps_;  // of each change, to each instant
  std::vector<std::vector<FloatBlock>> back_pressures_, jumps_;
};

}  // namespace pulsemill::solver
