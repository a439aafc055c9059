#pragma once

#include <functional>

#include "solver/model/settings.hpp"
#include "solver/periodic/harmonic_balance.hpp"

namespace pulsemill::solver {

struct Progress {
  int sweeps = 0;
  double change = 0;  ///< in the last sweep, Pa
};

/// Finds the fixed point of the sweep by Anderson mixing under PETSc's SNES, starting from the present beat.
/// It has converged if the change returned is within `tolerance`. `after_sweep` may throw.
Progress mix_sweeps(HarmonicBalance& balance, const Settings& settings, double tolerance,
                    const std::function<void()>& after_sweep);

}  // namespace pulsemill::solver
