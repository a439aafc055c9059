#include "app/parallel/environment.hpp"

#include <unistd.h>

#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>

#include "solver/petsc/environment.hpp"

namespace pulsemill::app {
namespace {

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

std::optional<int> number_in(const char* variable) {
  return is_set(variable) ? std::optional(std::atoi(std::getenv(variable))) : std::nullopt;
}

/// The only task of a step, or the one with the terminal, is a shell; and this is a command in it. With several tasks
/// and no terminal, the parent is a wrapper such as a container's, and this is its rank.
bool is_command_in_sruns_shell() {
  if (started_by_mpirun() || number_in("SLURM_TASK_PID").value_or(getpid()) == getpid()) return false;
  return number_in("SLURM_STEP_NUM_TASKS") == 1 || (is_set("SLURM_PTY_PORT") && std::ifstream("/dev/tty"));
}

void unset(const char* variable) { solver::set_variable(variable, nullptr); }

void drop_rank_identity() {
  unset("SLURM_STEP_NUM_TASKS");
  solver::unset_variables({"PMI_", "PMIX_"});
}

/// So MPI starts at once, and needs no network, ssh or Slurm.
void prepare_for_one_machine() {
  using solver::set_default;
  unset("SLURM_STEP_ID");  // or Open MPI takes this for a rank, and looks for the others
  unset("SLURM_STEPID");
  set_default("OMPI_MCA_pml", "ob1");
  set_default("OMPI_MCA_btl", "self,vader");
  set_default("OMPI_MCA_btl_vader_single_copy_mechanism", "none");  // containers forbid the others
  set_default("OMPI_MCA_ess_singleton_isolated", "1");
  set_default("OMPI_MCA_plm", "isolated");
  // A scheduler's list of nodes would send ranks to other machines.
  set_default("OMPI_MCA_ras", "^slurm,tm,gridengine,lsf");
  set_default("PRTE_MCA_plm", "ssh");  // Open MPI 5's launcher reads these instead
  set_default("PRTE_MCA_ras", "^slurm,pbs,gridengine,lsf");
  set_default("HWLOC_COMPONENTS", "-gl,-opencl,-pci,-linuxio");  // no search for graphics cards and other devices
}

}  // namespace

void settle_environment() {
  if (is_command_in_sruns_shell()) drop_rank_identity();
  if (!started_as_rank()) prepare_for_one_machine();
}

bool started_by_mpirun() { return is_set("OMPI_COMM_WORLD_SIZE") || is_set("MPI_LOCALRANKID"); }

bool started_as_rank() { return started_by_mpirun() || is_set("PMIX_RANK") || is_set("PMI_RANK"); }

std::optional<int> ranks_given() {
  // In this order, since the ranks of an mpirun in a Slurm job inherit the step of its daemons.
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (is_set(variable)) return number_in(variable);
  }
  return std::nullopt;
}

void require_process_manager() {
  if (number_in("SLURM_STEP_NUM_TASKS") > 1 && !started_as_rank() && !is_set("SLURM_PTY_PORT")) {
    throw std::runtime_error(std::string("srun started these tasks without MPI; use `") + srun_command +
                             "`, or mpirun");
  }
}

bool is_later_attempt() {
  // Azure Batch does not tell a task that it is a retry, so any may be.
  return is_set("AZ_BATCH_TASK_ID") || number_in("SLURM_RESTART_COUNT") > 0 || number_in("AWS_BATCH_JOB_ATTEMPT") > 1 ||
         number_in("BATCH_TASK_RETRY_ATTEMPT") > 0;
}

}  // namespace pulsemill::app
