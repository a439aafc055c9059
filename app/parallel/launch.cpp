#include "app/parallel/launch.hpp"

#include <mpi.h>
#include <unistd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>
#include <thread>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/parallel/environment.hpp"
#include "app/parallel/mpirun.hpp"
#include "app/parallel/watchdog.hpp"
#include "base/platform/platform.hpp"
#include "io/database/hdf5.hpp"
#include "solver/petsc/environment.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::app {
namespace {

using namespace std::chrono_literals;

/// Ends this rank soon after mpirun is killed, whatever it is waiting for, so that it does not keep the file locked.
void end_with_parent() {
  std::thread([parent = getppid()] {
    while (getppid() == parent) std::this_thread::sleep_for(50ms);
    _exit(exit_status::cannot_go_on);
  }).detach();
}

int status_after(const std::function<int(const World&)>& work, const World& world) {
  try {
    return work(world);
  } catch (const SharedError& error) {
    if (world.is_master()) log_error(error.what());
    return error.exit_status;
  } catch (const std::exception& error) {
    log_error(error_text(error));
    if (world.size > 1) MPI_Abort(world.comm, exit_status::of(error));
    return exit_status::of(error);
  }
}

int run_alone(const std::function<int(const World&)>& work) {
  Watchdog watchdog(/*one_of_several=*/false);
  Heartbeat heartbeat(watchdog);
  return status_after(work, World{heartbeat});
}

void start_mpi() {
  // ROMIO writes small pieces faster than OMPIO, and leaves no lock or semaphore behind when it is killed. Some builds
  // have OMPIO alone.
  solver::set_default("OMPI_MCA_io_ompio_priority", "1");
  solver::set_default("OMPI_MCA_sharedfp", "^sm");
  io::h5::start();
  int threading = 0;
  if (MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS) {
    throw std::runtime_error("MPI did not start");
  }
}

/// On one machine the ranks share a cache, so ROMIO need not lock every write as it otherwise does on NFS.
void skip_locks_on_one_machine(const World& world) {
  MPI_Comm machine = MPI_COMM_NULL;
  int neighbours = 0;
  MPI_Comm_split_type(world.comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  if (neighbours == world.size) solver::set_default("ROMIO_FSTYPE_FORCE", "ufs:");
}

int run_as_rank(const std::function<int(const World&)>& work) {
  Watchdog watchdog(/*one_of_several=*/true);
  start_mpi();
  Heartbeat heartbeat(watchdog, MPI_COMM_WORLD);
  World world{heartbeat, MPI_COMM_WORLD};
  MPI_Comm_rank(world.comm, &world.rank);
  MPI_Comm_size(world.comm, &world.size);
  if (world.is_master()) tell_launcher_of_start();
  skip_locks_on_one_machine(world);

  const auto checked_work = [&](const World& all) {
    if (const int given = ranks_given().value_or(1); all.size == 1 && given > 1) {
      throw std::runtime_error("the launcher started " + std::to_string(given) +
                               " processes, but MPI sees each alone, so it is not this MPI's launcher; use " +
                               (is_open_mpi ? "Open MPI" : "MPICH") + "'s own mpirun, or `" + srun_command + "`");
    }
    return work(all);
  };
  const int status = status_after(checked_work, world), own_status = world.is_master() ? status : exit_status::done;
  std::fflush(stdout);
  watchdog.finish(own_status);
  heartbeat.finish();
  solver::stop_petsc();
  MPI_Finalize();

  // At a status other than 0, srun may kill the ranks that have not left yet, and report that instead.
  if (own_status != exit_status::done && std::getenv("SLURM_STEP_ID") != nullptr) std::this_thread::sleep_for(300ms);
  return own_status;
}

}  // namespace

int run_on_ranks(int ranks, const std::function<int(const World&)>& work) {
  require_process_manager();
  timeout_seconds();  // refuses a bad value once, and not on every rank
  if (started_as_rank()) {
    if (started_by_mpirun()) {
      end_with_parent();
      look_for_terminal_at(own_launcher().value_or(getppid()));
    }
    return ranks_given() == 1 ? run_alone(work) : run_as_rank(work);
  }
  if (ranks == 0) ranks = usable_cores();
  if (const auto status = ranks > 1 ? restart_on_ranks(ranks) : std::nullopt) return *status;
  return run_alone(work);
}

}  // namespace pulsemill::app
