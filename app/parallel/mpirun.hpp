#pragma once

#include <filesystem>
#include <optional>

#include "solver/petsc/mpi_folder.hpp"

namespace pulsemill::app {

/// The launcher of the MPI that the program was built with, or else the first on the PATH.
std::optional<std::filesystem::path> find_mpirun();

/// Runs this process's command line on `ranks` ranks of this machine, and returns the exit status.
/// A stop signal reaches the ranks as USR1: given TERM or INT itself, mpirun would kill them and return 1.
int restart_under(const std::filesystem::path& mpirun, int ranks, const solver::MpiFolder& folder);

/// For rank 0, once MPI is running. It does nothing unless `restart_under` started the ranks.
void tell_launcher_of_start();

}  // namespace pulsemill::app
