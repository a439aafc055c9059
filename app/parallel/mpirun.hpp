#pragma once

#include <sys/types.h>

#include <optional>

/// Our launcher: the program starts itself again under the `mpirun` of Open MPI, or of MPICH's family (Hydra).
namespace pulsemill::app {

/// Runs this process's command line on `ranks` ranks of this machine, passes stop signals on, and returns the exit
/// status. If there is no mpirun or no temporary folder, it warns and returns nothing.
std::optional<int> restart_on_ranks(int ranks);

/// In a rank, the process whose `restart_on_ranks` started it, if one did.
std::optional<pid_t> own_launcher();

/// For rank 0, once MPI is running.
void tell_launcher_of_start();

}  // namespace pulsemill::app
