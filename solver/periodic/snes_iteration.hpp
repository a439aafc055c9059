#pragma once

#include <functional>

#include "solver/model/settings.hpp"
#include "solver/periodic/convergence_monitor.hpp"
#include "solver/periodic/harmonic_balance.hpp"

namespace pulsemill::solver {

/// Finds the fixed point of the iteration by Anderson mixing under PETSc's SNES, starting from the present beat.
/// It mixes flows as well as pressures, in double precision, at several times the cost of Mixer.
/// It has converged if the change returned is within `tolerance`. `after_iteration` may throw.
Progress iterate_under_snes(HarmonicBalance& balance, const Settings& settings, double tolerance,
                            const std::function<void()>& after_iteration);

}  // namespace pulsemill::solver
