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

/// The same by undamped iteration alone. Nothing if that fails.
std::optional<Diagnostics> find_beat_undamped(const Network& network, const Inflow& inflow, const Settings& settings,
                                              HarmonicBalance& balance, const std::function<void()>& between_steps);

}  // namespace pulsemill::solver
