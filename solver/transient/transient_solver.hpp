#pragma once

#include <functional>
#include <vector>

#include "solver/model/network.hpp"
#include "solver/model/protocol.hpp"
#include "solver/model/settings.hpp"
#include "solver/model/suction.hpp"
#include "solver/model/wave.hpp"

namespace pulsemill::solver {

struct Recording {
  std::vector<Wave> waves;  ///< one for each location, of round(duration × sample rate) samples
  long steps = 0;
  double mass_balance = 0;  ///< (volume out + volume stored)/volume in, minus 1
  Suction suction{};
  Method method = Method::time_steps;
  std::vector<double> ventricle_pressure{}, ventricle_volume{};  ///< as the waves, if the beats have hearts; Pa and m³
  int sweeps = 0;                                                ///< of all windows, if it was found by sweeps
  double roughness = 0;  ///< as a repeating beat's, over the roughest span of the first beat's length, Pa
};

/// Steps through time with PETSc's TS. Throws SubjectFailure with the reason if it cannot reach the end.
/// `after_step`, if given, is called after every step and may throw to abandon the recording.
Recording record(const Network& network, const Protocol& protocol, const std::vector<Location>& locations,
                 const Settings& settings = {}, const std::function<void()>& after_step = {});

}  // namespace pulsemill::solver
