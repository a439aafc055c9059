#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

namespace pulsemill::app {

/// This process's command line, after the program's name.
std::vector<std::string> own_arguments();

/// Sets an environment variable, unless the user has.
void set_default(const char* variable, const char* value);

/// Tells Open MPI that all ranks are on this machine, so that it starts at once and needs no network, ssh or Slurm.
void prepare_for_one_machine();

/// The launcher of the MPI that the program was built with, or else the first on the PATH.
std::optional<std::filesystem::path> find_mpirun();

/// Runs this process's command line on `ranks` ranks of this machine, and returns the exit status.
/// A stop signal reaches the ranks as USR1: given TERM or INT itself, mpirun would kill them and return 1.
int restart_under(const std::filesystem::path& mpirun, int ranks);

/// For rank 0, once MPI is running. It does nothing unless `restart_under` started the ranks.
void tell_launcher_of_start();

}  // namespace pulsemill::app
