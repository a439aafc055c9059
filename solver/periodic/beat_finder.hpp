#pragma once

#include <functional>
#include <optional>

#include "solver/periodic/harmonic_balance.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::solver {

/// Leaves the repeating beat in `balance.spectra()`. Escalates from plain sweeps to shifted ones to time steps, and
/// throws SubjectFailure with the reason if all fail. The balance's mesh must be that of the network.
Diagnostics find_beat(const Network& network, const Inflow& inflow, const Settings& settings, HarmonicBalance& balance,
                      const std::function<void()>& between_steps);

/// The same by plain sweeps alone. Nothing if they fail.
std::optional<Diagnostics> find_beat_plainly(const Network& network, const Inflow& inflow, const Settings& settings,
                                             HarmonicBalance& balance, const std::function<void()>& between_steps);

}  // namespace pulsemill::solver
