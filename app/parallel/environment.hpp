#pragma once

#include <mpi.h>

#include <optional>

/// What the environment says of how this process was started, and what it tells MPI.
namespace pulsemill::app {

/// Any other MPI is taken for one of MPICH's family.
#ifdef OMPI_MAJOR_VERSION
inline constexpr bool is_open_mpi = true;
#else
inline constexpr bool is_open_mpi = false;
#endif

inline constexpr const char* srun_command = is_open_mpi ? "srun --mpi=pmix" : "srun --mpi=pmi2";

/// Call it first. A shell that srun started hands its identity down to every command typed in it, though it is no
/// rank's to use: this drops it. A process that is no rank is then set up to start MPI on this machine alone.
void settle_environment();

/// Whether mpirun or srun started this process as one of its ranks.
bool started_as_rank();

/// Whether it was mpirun, of either family.
bool started_by_mpirun();

/// How many ranks its launcher says that there are.
std::optional<int> ranks_given();

/// Throws std::runtime_error if srun started several tasks without MPI: each would abort, or believe itself alone.
void require_process_manager();

/// Whether a batch service has started this job before, so that an earlier attempt may still be dying.
bool is_later_attempt();

}  // namespace pulsemill::app
