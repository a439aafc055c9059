#pragma once

#include <array>
#include <complex>
#include <functional>
#include <span>
#include <vector>

#include "solver/discretisation/mesh.hpp"
#include "solver/heart/stepper.hpp"
#include "solver/numerics/fourier.hpp"

namespace pulsemill::solver {

/// Finds a ventricle's periodic steady state against a linear afterload: Ĥ_k = Z_k·Q_k + B_k for the lowest harmonics,
/// and Z_c·Q_k above them.
///
/// Its equations are integrated over one cycle after another. Of the load, Z_c and a Windkessel's filling act at once,
/// and the rest comes from the flow of the previous cycle. Anderson mixing speeds up the convergence.
class VentricleIntegrator {
 public:
  struct Harmonic {
    std::complex<double> impedance, back_pressure;  ///< Z_k and B_k
  };

  /// Lets a fit adjust the logarithms of three factors along with the rest: `prepare` takes them before each cycle,
  /// and `improve` moves them after it.
  using Logarithms = std::array<double, 3>;
  struct Tuning {
    std::function<void(const Logarithms&, std::span<double> elastance, HeartState& start)> prepare;
    std::function<void(const HeartBeat&, const HeartState& end, Logarithms&)> improve;
  };

  /// The inflow must have a heart. The steps are fine enough for this many harmonics.
  void start(const Network& network, const Inflow& inflow, const LumpedLoad& lumped, int harmonics,
             FourierPlans& plans);

  /// Returns whether a cycle changed the load by no more than `tolerance`, Pa. It goes on from the last call's beat.
  bool settle(std::span<const Harmonic> load, double tolerance, const Tuning* tuning = nullptr);

  [[nodiscard]] const HeartBeat& beat() const { return beat_; }

  /// Of that beat's flow; until the next use of the plans.
  [[nodiscard]] FloatBlock flow_harmonics(int block) const { return real_harmonics(*fourier_, block); }

  /// Throws SubjectFailure if the ventricle of this beat ejects nothing.
  static void require_ejection(const HeartBeat& beat);

 private:
  static constexpr int depth = 3;

  /// What is mixed.
  struct Unknowns {
    std::vector<double> flow;
    HeartState state;
    Logarithms logarithms{};
  };

  /// A cycle's result less its start, in Pa: the flows, and then what else counts.
  struct Change {
    std::vector<double> flow;
    std::array<double, 5> others{};
  };

  void transform(std::span<const double> flow);
  void integrate_cycle(std::span<const Harmonic> load, Unknowns& result);
  void measure(const Unknowns& result, double mean_impedance, Change& change) const;
  void mix(int count);

  Fourier* fourier_ = nullptr;
  HeartStepper stepper_;
  LumpedLoad lumped_;
  std::vector<double> elastance_;
  HeartBeat beat_;
  Unknowns present_;
  std::array<Unknowns, depth> results_;
  std::array<Change, depth> changes_;
  std::array<std::array<double, depth>, depth> products_{};
};

}  // namespace pulsemill::solver
