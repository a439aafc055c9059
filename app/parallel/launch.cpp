#include "app/parallel/launch.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <optional>
#include <string>
#include <system_error>
#include <thread>
#include <vector>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/parallel/watchdog.hpp"
#include "app/process/process.hpp"
#include "base/threads.hpp"
#include "io/database/hdf5.hpp"
#include "solver/petsc/environment.hpp"
#include "solver/petsc/session.hpp"

namespace pulsemill::app {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

// With its banners off, mpirun fails to start in silence. So rank 0 tells the launcher when it has started.
constexpr const char* launcher_variable = "PULSEMILL_LAUNCHER";
constexpr int started_signal = SIGURG;
std::atomic<bool> ranks_started = false;

constexpr int killed_by = 128;  // plus the signal: the status, as in a shell

[[noreturn]] void fail(const char* what) { throw std::system_error(errno, std::generic_category(), what); }

/// The child has a session of its own, out of reach of Ctrl-C, and dies with this process.
pid_t start(std::vector<std::string> words) {
  return spawn(std::move(words), SIGKILL,
               [] { return setsid() >= 0 && dup2(open("/dev/null", O_RDONLY), STDIN_FILENO) >= 0; });
}

/// Ends early at any caught signal, such as the child's end. Each waking takes a core from a rank, so they are few.
void doze() {
  constexpr int longest_ms = 100;
  if (poll(nullptr, 0, longest_ms) < 0 && errno != EINTR) fail("cannot wait for mpirun");
}

int wait_for_mpirun(pid_t child) {
  // A signal that comes while the ranks are starting may be lost, so it is repeated.
  auto next_signal = std::chrono::steady_clock::now();
  const double most_signals = 2 * timeout_seconds() + 10;  // the ranks have given up by then, so mpirun is stuck
  int signals = 0;
  for (int status = 0;; doze()) {
    const pid_t ended = waitpid(child, &status, WNOHANG);
    if (ended < 0) fail("cannot wait for mpirun");
    if (ended > 0) return WIFEXITED(status) ? WEXITSTATUS(status) : killed_by + WTERMSIG(status);
    if (stop_signalled() && std::chrono::steady_clock::now() >= next_signal) {
      if (kill(child, ++signals > most_signals ? SIGKILL : SIGUSR1) != 0) fail("cannot signal mpirun");
      next_signal = std::chrono::steady_clock::now() + 500ms;
    }
  }
}

/// The launcher of the MPI that the program was built with, or else the first on the PATH.
std::optional<fs::path> find_mpirun() {
  if (access(PULSEMILL_MPIEXEC, X_OK) == 0) return PULSEMILL_MPIEXEC;
  for (const std::string& folder : search_folders()) {
    if (const fs::path file = fs::path(folder) / "mpirun"; access(file.c_str(), X_OK) == 0) return file;
  }
  return std::nullopt;
}

/// For rank 0, once MPI is running. It does nothing unless `restart_under` started the ranks.
void tell_launcher_of_start() {
  const char* text = std::getenv(launcher_variable);
  const pid_t launcher = text != nullptr ? std::atoi(text) : 0;
  if (launcher > 0) kill(launcher, started_signal);  // if it has gone, so will this rank
}

/// Runs this process's command line on `ranks` ranks of this machine, and returns the exit status.
/// A stop signal reaches the ranks as USR1: given TERM or INT itself, mpirun would kill them and return 1.
int restart_under(const fs::path& mpirun, int ranks, const solver::MpiFolder& folder) {
  using solver::set_default;
  set_default("OMPI_ALLOW_RUN_AS_ROOT", "1");
  set_default("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
  set_default("OMPI_MCA_rmaps_base_oversubscribe", "1");  // Open MPI does not count hyperthreads
  set_default("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
  set_default("OMPI_MCA_hwloc_base_binding_policy", "none");  // two runs must not take the same cores
  set_default("PRTE_MCA_hwloc_default_binding_policy", "none");
  set_default("OMPI_MCA_schizo", "^slurm");         // not for a lone process, which would then refuse to start in a job
  set_default("OMPI_MCA_orte_execute_quiet", "1");  // no banner for exit status 3 or 75
  set_default("OMPI_MCA_odls_base_sigkill_timeout", "0");
  set_default("OPENBLAS_NUM_THREADS", "1");

  catch_stop_signals();
  if (std::signal(SIGCHLD, [](int) {}) == SIG_ERR ||
      std::signal(started_signal, [](int) { ranks_started = true; }) == SIG_ERR ||
      setenv(launcher_variable, std::to_string(getpid()).c_str(), 1) != 0) {
    fail("cannot watch mpirun");
  }
  std::vector<std::string> words = own_arguments();
  words.insert(words.begin(), {mpirun, "-n", std::to_string(ranks), own_program()});
#if OMPI_MAJOR_VERSION >= 5
  words.insert(words.begin() + 1, {"--output", ":raw"});  // or the progress bar is held back until its line ends
#endif
  pid_t child = 0;
  folder.while_starting([&] { child = start(std::move(words)); });
  const int status = wait_for_mpirun(child);
  const bool ours = status <= exit_status::some_failed || status == exit_status::stopped;
  if (ours && (ranks_started || status == exit_status::done)) return status;
  if (stop_signalled()) {
    log_info("Stopped on request.");
    return exit_status::stopped;
  }
  if (!ranks_started) {
    throw std::runtime_error(mpirun.string() +
                             " could not start the ranks; set OMPI_MCA_orte_execute_quiet=0 to see why, "
                             "or do without it with --ranks 1");
  }
  const std::string cause =
      status > killed_by ? strsignal(status - killed_by) : "exit status " + std::to_string(status);
  const char* const hint = status == killed_by + SIGKILL ? ", perhaps because the machine ran out of memory" : "";
  throw std::runtime_error("a rank or mpirun ended abruptly (" + cause + ")" + hint +
                           "; run the same command again to go on");
}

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
                               " processes, but MPI sees each alone, so it is not this MPI's launcher; use Open MPI's "
                               "own mpirun, or `srun --mpi=pmix`");
    }
    return work(all);
  };
  const int status = status_after(checked_work, world), own_status = world.is_master() ? status : exit_status::done;
  std::fflush(stdout);
  watchdog.finish(own_status);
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
    if (std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr) end_with_parent();
    return ranks_given() == 1 ? run_alone(work) : run_as_rank(work);
  }
  if (ranks == 0) ranks = usable_cores();
  if (ranks > 1) {
    const solver::MpiFolder folder;
    const auto mpirun = find_mpirun();
    if (mpirun && folder.exists()) return restart_under(*mpirun, ranks, folder);
    log_warning(std::string(mpirun ? "no temporary folder can be written" : "mpirun was not found") +
                ", so only one core is used");
  }
  return run_alone(work);
}

}  // namespace pulsemill::app
