#include "app/parallel/launch.hpp"

#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "app/exit_status.hpp"
#include "app/log.hpp"
#include "app/parallel/mpirun.hpp"
#include "io/database/hdf5.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::app {
namespace {

using namespace std::chrono_literals;

bool is_set(const char* variable) { return std::getenv(variable) != nullptr; }

/// Ends this rank soon after mpirun is killed, whatever it is waiting for, so that it does not keep the file locked.
void end_with_parent() {
  std::thread([parent = getppid()] {
    while (getppid() == parent) std::this_thread::sleep_for(50ms);
    _exit(exit_status::cannot_go_on);
  }).detach();
}

/// Without PMIx, each of srun's tasks would abort in MPI_Init or believe itself alone.
void require_process_manager() {
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (tasks != nullptr && std::atoi(tasks) > 1 && !started_as_rank() && !is_set("SLURM_PTY_PORT")) {
    throw std::runtime_error("srun started these tasks without MPI; use `srun --mpi=pmix`, or mpirun");
  }
}

int run_here(const std::function<int(const World&)>& work) {
  if (is_set("OMPI_COMM_WORLD_SIZE")) end_with_parent();
  if (!started_as_rank()) prepare_for_one_machine();
  // ROMIO writes small pieces faster than OMPIO, and leaves no lock or semaphore behind when it is killed.
  set_default("OMPI_MCA_io", "^ompio");
  io::h5::start();

  int threading = 0;
  if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS) {
    throw std::runtime_error("MPI did not start");
  }
  World world;
  MPI_Comm_rank(world.comm, &world.rank);
  MPI_Comm_size(world.comm, &world.size);
  if (world.is_master()) tell_launcher_of_start();

  int status = exit_status::done;
  try {
    status = work(world);
  } catch (const SharedError& error) {
    if (world.is_master()) log_error(error.what());
    status = error.exit_status;
  } catch (const std::exception& error) {
    log_error(error.what());
    status = exit_status::of(error);
    if (world.size > 1) MPI_Abort(world.comm, status);
  }
  std::fflush(stdout);
  solver::stop_petsc();
  MPI_Finalize();
  if (!world.is_master()) return exit_status::done;
  // At a status other than 0, srun may kill the ranks that have not left yet, and report that instead.
  if (status != exit_status::done && is_set("SLURM_STEP_ID")) std::this_thread::sleep_for(300ms);
  return status;
}

}  // namespace

bool started_as_rank() { return is_set("OMPI_COMM_WORLD_SIZE") || is_set("PMIX_RANK") || is_set("PMI_RANK"); }

int run_on_ranks(int ranks, const std::function<int(const World&)>& work) {
  require_process_manager();
  if (ranks == 0) ranks = usable_cores();
  if (ranks > 1 && !started_as_rank()) {
    if (const auto mpirun = find_mpirun()) return restart_under(*mpirun, ranks);
    log_warning("mpirun was not found, so only one core is used");
  }
  return run_here(work);
}

}  // namespace pulsemill::app
