#include "app/parallel/mpirun.hpp"

#include <fcntl.h>
#include <mpi.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <chrono>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <string>
#include <system_error>
#include <vector>

#include "app/console/exit_status.hpp"
#include "app/console/log.hpp"
#include "app/parallel/environment.hpp"
#include "app/parallel/watchdog.hpp"
#include "app/process/process.hpp"
#include "base/platform/platform.hpp"
#include "solver/petsc/environment.hpp"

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
    // Hydra gives a killed rank's signal as it is.
    if (ended > 0 && !is_open_mpi && WIFEXITED(status) && WEXITSTATUS(status) == SIGKILL) return killed_by + SIGKILL;
    if (ended > 0) return WIFEXITED(status) ? WEXITSTATUS(status) : killed_by + WTERMSIG(status);
    if (stop_signalled() && std::chrono::steady_clock::now() >= next_signal) {
      if (kill(child, ++signals > most_signals ? SIGKILL : SIGUSR1) != 0) fail("cannot signal mpirun");
      next_signal = std::chrono::steady_clock::now() + 500ms;
    }
  }
}

/// The launcher of the MPI that the program was built with, or else the first on the PATH.
std::optional<fs::path> find_mpirun() {
  // A package that can be moved gives a bare name, for the one beside the program.
  const fs::path own = own_program().parent_path() / PULSEMILL_MPIEXEC;
  if (access(own.c_str(), X_OK) == 0) return own;
  for (const std::string& folder : search_folders()) {
    if (const fs::path file = fs::path(folder) / "mpirun"; access(file.c_str(), X_OK) == 0) return file;
  }
  return std::nullopt;
}

/// Each of these two sets a launcher up for this machine alone, and returns its options.
std::vector<std::string> prepare_open_mpi() {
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
#if OMPI_MAJOR_VERSION >= 5
  return {"--output", ":raw"};  // or the progress bar is held back until its line ends
#else
  return {};
#endif
}

std::vector<std::string> prepare_hydra() {
  solver::unset_variables({"HYDRA_"});          // a site's hosts and binding
  solver::set_default("UCX_MEM_EVENTS", "no");  // for network cards alone, and 0.4 s of each start
  // No scheduler's list of nodes, no ssh, and no need for the machine's name to resolve.
  return {"-rmk", "user", "-launcher", "fork", "-hosts", "localhost", "-localhost", "localhost"};
}

/// A stop signal reaches the ranks as USR1: given TERM or INT itself, Open MPI's mpirun would kill them and return 1.
int restart_under(const fs::path& mpirun, int ranks, const solver::MpiFolder& folder) {
  const std::vector<std::string> options = is_open_mpi ? prepare_open_mpi() : prepare_hydra();
  solver::set_default("OPENBLAS_NUM_THREADS", "1");

  catch_stop_signals();
  if (std::signal(SIGCHLD, [](int) {}) == SIG_ERR ||
      std::signal(started_signal, [](int) { ranks_started = true; }) == SIG_ERR ||
      setenv(launcher_variable, std::to_string(getpid()).c_str(), 1) != 0) {
    fail("cannot watch mpirun");
  }
  std::vector<std::string> words = own_arguments();
  words.insert(words.begin(), {"-n", std::to_string(ranks), own_program()});
  words.insert(words.begin(), options.begin(), options.end());
  words.insert(words.begin(), mpirun);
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
    throw std::runtime_error(mpirun.string() + " could not start the ranks; " +
                             (is_open_mpi ? "set OMPI_MCA_orte_execute_quiet=0 to see why, or " : "") +
                             "do without it with --ranks 1");
  }
  const int signal = status > killed_by ? status - killed_by : 0;
  const std::string cause = signal > 0 ? strsignal(signal) : "exit status " + std::to_string(status);
  const char* const hint = signal == SIGKILL ? ", perhaps because the machine ran out of memory" : "";
  throw std::runtime_error("a rank or mpirun ended abruptly (" + cause + ")" + hint +
                           "; run the same command again to go on");
}

}  // namespace

std::optional<int> restart_on_ranks(int ranks) {
  const solver::MpiFolder folder;
  const auto mpirun = find_mpirun();
  if (mpirun && folder.exists()) return restart_under(*mpirun, ranks, folder);
  log_warning(std::string(mpirun ? "no temporary folder can be written" : "mpirun was not found") +
              ", so only one core is used");
  return std::nullopt;
}

std::optional<pid_t> own_launcher() {
  const char* text = std::getenv(launcher_variable);
  const pid_t launcher = text != nullptr ? std::atoi(text) : 0;
  return launcher > 0 ? std::optional(launcher) : std::nullopt;
}

void tell_launcher_of_start() {
  if (const auto launcher = own_launcher()) kill(*launcher, started_signal);  // if it has gone, so will this rank
}

}  // namespace pulsemill::app
