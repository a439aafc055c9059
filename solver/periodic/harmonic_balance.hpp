#pragma once

#include <vector>

#include "solver/discretisation/linear_network.hpp"
#include "solver/numerics/fourier.hpp"
#include "solver/periodic/remainder.hpp"
#include "solver/periodic/spectra.hpp"
#include "solver/periodic/steady_flow.hpp"
#include "solver/periodic/throat_coupling.hpp"

namespace pulsemill::solver {

/// The equations of the repeating beat, one linear system for each harmonic σ = ikω:
///
///   Y H + Q_x = f₁,  Y = 2σs̄G        Z Q + H_x = f₂,  Z = σρ/Ā + K/Ā²
///
/// A sweep works out the nonlinear remainder f from the present beat and solves for the next one.
class HarmonicBalance {
 public:
  /// The arguments must outlive this object.
  HarmonicBalance(const Mesh& mesh, FourierPlans& plans) : mesh_(mesh), plans_(plans) {}

  /// Sets up a subject on the mesh, with room for `blocks` blocks, of which none is in use yet.
  void start(const Network& network, const Inflow& inflow, int blocks, double tolerance);

  /// Puts blocks into use up to this number. New ones start from their linear solution.
  void extend(int blocks);

  /// Goes back to no blocks in use.
  void restart() { spectra_.blocks = 0; }

  /// From now on, damps the high harmonics of the operator and adds the same terms to f: the solution is unchanged.
  void shift();

  /// Returns the RMS change of pressure over the beat at the worst point, Pa, or infinity. Allocates nothing.
  double sweep();

  /// Throws SubjectFailure if the beat before the last sweep had a collapsed vessel or supersonic flow.
  void require_valid(const Network& network) const;

  /// Mean outflow over mean inflow, minus 1.
  [[nodiscard]] double mass_balance() const;

  [[nodiscard]] const Mesh& mesh() const { return mesh_; }
  Spectra& spectra() { return spectra_; }

 private:
  void sample_inflow(const Inflow& inflow, int blocks);
  void factor(int block);
  void solve(int block, bool is_first);
  [[nodiscard]] Doubles shift_of(int block) const;
  [[nodiscard]] Block back_pressure(int terminal, int block) const;

  const Mesh& mesh_;
  FourierPlans& plans_;
  Fourier* fourier_ = nullptr;
  double tolerance_ = 0;
  bool is_shifted_ = false;
  std::vector<FloatBlock> inflow_;
  SteadyFlow steady_;
  Spectra spectra_;
  std::vector<LinearNetwork<Block>> systems_;
  ThroatCoupling throats_;
  std::vector<Extremes> extremes_;
  std::vector<FloatBlock> changes_;
  std::vector<std::complex<float>> scratch_;
};

}  // namespace pulsemill::solver
