#pragma once

#include <functional>

#include "solver/model/settings.hpp"
#include "solver/periodic/convergence_monitor.hpp"
#include "solver/periodic/spectra.hpp"

namespace pulsemill::solver {

/// The periodic solver's last resort: time stepping from the pressures P̄ to the periodic steady state, whose harmonics
/// it puts in `spectra`. Counts beats as iterations. Throws SubjectFailure with the reason if it cannot.
Progress settle_by_time_steps(const Network& network, const Mesh& mesh, const Inflow& inflow, const Settings& settings,
                              Spectra& spectra, const std::function<void()>& after_step);

}  // namespace pulsemill::solver
