#pragma once

#include <functional>

#include "app/parallel/environment.hpp"
#include "app/parallel/world.hpp"

namespace pulsemill::app {

/// Runs `work` on every rank, under a watchdog, and returns the exit status. One rank starts no MPI. Call it once.
///
/// Under mpirun or srun the ranks are those given. Otherwise, for more than one of `ranks` (0 is every core), this
/// process starts its own command line again under mpirun, passes stop signals on, and waits. So all that comes before
/// this call happens again on each rank, and should be quick and print nothing.
///
/// Rank 0's result is the exit status. A SharedError is printed once; any other exception aborts the job.
int run_on_ranks(int ranks, const std::function<int(const World&)>& work);

}  // namespace pulsemill::app
