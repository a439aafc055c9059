#pragma once

#include <functional>

#include "solver/model/settings.hpp"
#include "solver/periodic/convergence_monitor.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// The periodic solver's last resort: steps through time from the pressures P̄ until a beat repeats the one before, and
/// puts its harmonics in `spectra`. Counts beats as sweeps. Throws SubjectFailure with the reason if it cannot.
Progress settle_by_time_steps(const Network& network, const Mesh& mesh, const Inflow& inflow, const Settings& settings,
                              Spectra& spectra, const std::function<void()>& after_step);

}  // namespace pulsemill::solver
