/// @file
/// Multi-beat simulation by time stepping, and the result of any multi-beat simulation.

#pragma once

#include <functional>
#include <vector>

#include "solver/model/network.hpp"
#include "solver/model/protocol.hpp"
#include "solver/model/settings.hpp"
#include "solver/model/suction.hpp"
#include "solver/model/wave.hpp"

namespace pulsemill::solver {

/// The result of a multi-beat simulation.
struct Recording {
  std::vector<Wave> waves;                   ///< one for each location, of round(duration × sample rate) samples
  long steps = 0;                            ///< time steps taken; 0 for harmonic balance
  double mass_balance = 0;                   ///< (volume out + volume stored)/volume in, minus 1
  Suction suction{};                         ///< the most negative pressure, if there is one
  Method method = Method::time_steps;        ///< the method that was used
  std::vector<double> ventricle_pressure{};  ///< sampled as the waves are, Pa; empty without a ventricle
  std::vector<double> ventricle_volume{};    ///< sampled as the waves are, m³; empty without a ventricle
  int sweeps = 0;                            ///< harmonic-balance iterations, summed over all windows
  /// Discretisation error indicator, Pa: as Diagnostics::roughness, over the worst span of the first beat's length.
  double roughness = 0;
};

/// Simulates the beats of `protocol` by time stepping with PETSc's TS, and returns the waves at `locations`.
///
/// Throws InvalidInput for an invalid network, and SubjectFailure with the reason if it cannot reach the end.
/// `after_step`, if given, is called after every step and may throw to abandon the simulation.
Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                 const Settings& settings = {}, const std::function<void()>& after_step = {});

}  // namespace pulsemill::solver
