#pragma once

#include <cstddef>
#include <vector>

#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"
#include "solver/model/suction.hpp"
#include "solver/model/wave.hpp"

namespace pulsemill::solver {

struct Diagnostics {
  Method method = Method::plain_sweeps;
  int sweeps = 0;           ///< of all kinds; with time steps, the beats are added
  int harmonics = 0;        ///< the mean included
  double residual = 0;      ///< the last RMS change of pressure at the worst node, Pa
  double mass_balance = 0;  ///< mean outflow over mean inflow, minus 1
  double roughness = 0;     ///< RMS pressure in the jumps between elements and the last harmonics, at worst, Pa
  Suction suction{};
};

/// The repeating beat everywhere in a network. Waves are worked out when asked for.
class PeriodicSolution {
 public:
  virtual ~PeriodicSolution() = default;

  [[nodiscard]] virtual double period() const = 0;
  [[nodiscard]] virtual double sample_rate() const = 0;

  /// N = round(period × sample rate).
  [[nodiscard]] virtual std::size_t beat_samples() const = 0;

  /// N samples if the period is a whole number of them, otherwise 2N. Either way the beat that starts at sample
  /// f < N is x[(f + n) % x.size()] for n < N. At the inlet, the flow is the inflow itself.
  [[nodiscard]] virtual Wave wave(Location where) const = 0;

  /// The area of `wave` alone, at a third of the cost.
  [[nodiscard]] virtual std::vector<double> area(Location where) const = 0;

  /// The area at one instant, and its time mean: both far cheaper than a wave. m².
  [[nodiscard]] virtual double area_at(Location where, double time) const = 0;
  [[nodiscard]] virtual double mean_area(Location where) const = 0;

  [[nodiscard]] virtual const Diagnostics& diagnostics() const = 0;

  /// Null unless a ventricle made the inflow.
  [[nodiscard]] virtual const HeartBeat* heart() const { return nullptr; }
};

}  // namespace pulsemill::solver
