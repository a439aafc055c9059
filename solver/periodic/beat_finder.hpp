#pragma once

#include <functional>
#include <optional>

#include "solver/periodic/harmonic_balance.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::solver {

/// Leaves the periodic steady state in `balance.spectra()`. Escalates from undamped to damped iteration to time
/// stepping, and throws SubjectFailure with the reason if all fail. The balance's mesh must be that of the network.
Diagnostics find_beat(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance,
                      const std::function<void()>& between_steps);

/// The same for a window of a multi-beat simulation, by iteration alone. Nothing if that fails.
std::optional<Diagnostics> find_window(const Network& network, const Inflow& inflow, const Settings& settings,
                                       bool may_damp, HarmonicBalance& balance,
                                       const std::function<void()>& between_steps);

}  // namespace pulsemill::solver
