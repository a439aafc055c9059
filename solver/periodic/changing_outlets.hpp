#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "solver/numerics/fourier.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// Windkessels whose resistances change within the period. The operator holds a constant R̄1 and Ḡ = 1/R̄2 for each, and
/// the rest is one more nonlinear term, the back pressure
///
///   B = (R1 − R̄1)·Q − (G − Ḡ)·(P_c − P_out)/(Ḡ + σC)        P_c = P − R1·Q
///
/// The constants lie midway between the extremes, so that |G − Ḡ| < Ḡ and an iteration on B contracts. Each outlet is
/// iterated on its own, under the pressure that it has, which leaves the network only their small effect on that.
class ChangingOutlets {
 public:
  struct Change {
    int terminal = 0;
    std::function<Resistances(double)> at;  ///< a time within the period, s; R2 is always or never 0
  };

  /// For the next periods that are solved. Gives the mesh's terminals the constants.
  void set(std::vector<Change> changes, double period, Mesh& mesh);
  [[nodiscard]] std::size_t size() const { return changes_.size(); }
  [[nodiscard]] int terminal(std::size_t i) const { return changes_[i].terminal; }

  /// Sets B to 0 in so many blocks.
  void start(int blocks);

  /// Sets B from `spectra` to about `tolerance`, in Pa, for the blocks that `fourier` spans.
  void update(const Mesh& mesh, const Spectra& spectra, Fourier& fourier, double tolerance);

  /// Notes by how much the outlets' pressures differ from their elements'. Call it after each iteration, since mixing
  /// blends the elements and not the traces.
  void keep_jumps(const Mesh& mesh, const Spectra& spectra, int blocks);

  [[nodiscard]] const std::vector<FloatBlock>& back_pressure(std::size_t i) const { return back_pressures_[i]; }

 private:
  struct Excess {
    float r1, conductance;
  };

  void sample(const Mesh& mesh, int instants);
  float improve(std::size_t i, const Outlet& outlet, const Spectra& spectra, Fourier& fourier);

  std::vector<Change> changes_;
  double period_ = 0;
  std::vector<Excess> excesses_;  // of each change at each instant
  std::vector<std::vector<FloatBlock>> back_pressures_, jumps_;
  std::vector<FloatBlock> driving_;  // P − P_out of the outlet in hand
};

}  // namespace pulsemill::solver
