/// @file
/// The periodic steady state that PeriodicSolver returns, and its convergence diagnostics.

#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"
#include "solver/model/suction.hpp"
#include "solver/model/wave.hpp"

namespace pulsemill::solver {

/// How a periodic solution was found, and how accurate it is likely to be.
struct Diagnostics {
  Method method = Method::plain_sweeps;  ///< the method that converged
  int sweeps = 0;                        ///< harmonic-balance iterations, plus any beats of time stepping
  int harmonics = 0;                     ///< number of harmonics, the mean included
  double residual = 0;                   ///< the last RMS change of pressure at the worst node, Pa
  double mass_balance = 0;               ///< mean outflow over mean inflow, minus 1
  /// Discretisation error indicator, Pa: the RMS pressure in the jumps between elements and in the highest harmonics,
  /// where that is largest. It is not a bound on the error.
  double roughness = 0;
  Suction suction{};  ///< the most negative pressure, if there is one
};

/// The periodic steady state everywhere in a network. Waves are evaluated on demand.
class PeriodicSolution {
 public:
  /// Virtual, since this is an interface.
  virtual ~PeriodicSolution() = default;

  /// The length of the beat, s.
  [[nodiscard]] virtual double period() const = 0;

  /// The rate at which wave() and area() are sampled, Hz.
  [[nodiscard]] virtual double sample_rate() const = 0;

  /// The number of samples in one beat, N = round(period × sample rate).
  [[nodiscard]] virtual std::size_t beat_samples() const = 0;

  /// The pressure, flow and area at a location.
  ///
  /// Each has N samples if the period is a whole number of them, otherwise 2N. Either way the beat that starts at
  /// sample f < N is `x[(f + n) % x.size()]` for n < N. At the inlet, the flow is the inflow itself.
  [[nodiscard]] virtual Wave wave(Location where) const = 0;

  /// The area of wave() alone, m², at a third of the cost.
  [[nodiscard]] virtual std::vector<double> area(Location where) const = 0;

  /// The area in m² at one time in s. Far cheaper than a wave.
  [[nodiscard]] virtual double area_at(Location where, double time) const = 0;

  /// The time mean of the area, m². Far cheaper than a wave.
  [[nodiscard]] virtual double mean_area(Location where) const = 0;

  /// The method, the convergence and the error indicator of this solution.
  [[nodiscard]] virtual const Diagnostics& diagnostics() const = 0;

  /// The ventricle's beat; null unless Inflow::heart was given.
  [[nodiscard]] virtual const HeartBeat* heart() const { return nullptr; }

  /// The greatest area in the beat, m². Cheaper than a wave.
  [[nodiscard]] virtual double peak_area(Location where) const { return std::ranges::max(area(where)); }
};

}  // namespace pulsemill::solver
