#include "app/commands/report.hpp"

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <sstream>
#include <system_error>
#include <vector>

#include "io/database/reader.hpp"
#include "io/files/staged_file.hpp"

namespace pulsemill::app {
namespace {

constexpr const char* python_probe =
    "import sys; del sys.path[0]; from importlib.util import find_spec; "
    "sys.exit(sys.version_info < (3, 10) or not all(map(find_spec, ['h5py', 'matplotlib', 'numpy', 'yaml'])))";

// The package's folder takes the place of the working folder, whose files must not be imported.
constexpr const char* python_start =
    "import sys; sys.path[0] = sys.argv.pop(1); from pulsemill_report.command import main; sys.exit(main())";

/// Returns only if the program cannot be started.
void become_program(std::vector<std::string> words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  execvp(arguments[0], arguments.data());
}

bool can_draw_report(const std::string& python) {
  const pid_t child = fork();
  if (child == 0) {
    const int nowhere = open("/dev/null", O_RDWR);
    if (dup2(nowhere, STDIN_FILENO) >= 0 && dup2(nowhere, STDOUT_FILENO) >= 0 && dup2(nowhere, STDERR_FILENO) >= 0) {
      become_program({python, "-c", python_probe});
    }
    _exit(127);
  }
  int status = 0;
  if (child < 0 || waitpid(child, &status, 0) < 0) {
    throw std::system_error(errno, std::generic_category(), "cannot try " + python);
  }
  return status == 0;
}

std::string find_python() {
  const std::string need = "the report needs Python 3.10 or later with h5py, matplotlib, numpy and PyYAML";
  if (const char* chosen = std::getenv("PULSEMILL_PYTHON"); chosen != nullptr && *chosen != '\0') {
    if (can_draw_report(chosen)) return chosen;
    throw std::runtime_error(need + ", and PULSEMILL_PYTHON names '" + chosen + "', which is not one");
  }
  const char* path = std::getenv("PATH");
  std::istringstream folders((path != nullptr ? path : "") + std::string(":/usr/bin"));
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string python = folder + "/python3";
    if (access(python.c_str(), X_OK) == 0 && can_draw_report(python)) return python;
  }
  throw std::runtime_error(need +
                           ", and no python3 on PATH has them; install them (on Debian: apt-get install python3-h5py "
                           "python3-matplotlib python3-yaml), or set PULSEMILL_PYTHON to one that has");
}

/// The folder that holds the package: the link in a build tree, or its place in an installation.
std::filesystem::path find_report_package(const std::filesystem::path& program) {
  const std::filesystem::path installed = program.parent_path().parent_path() / "share/pulsemill/python";
  for (const std::filesystem::path& folder : {program.parent_path() / "python", installed}) {
    if (std::filesystem::exists(folder / "pulsemill_report/command.py")) return folder;
  }
  throw std::runtime_error("cannot find the Python package pulsemill_report in " + installed.string() +
                           "; install the program with `cmake --install`, or run it from its build folder");
}

}  // namespace

int report(const ReportOptions& options) {
  io::refuse_to_replace(io::Reader(options.database).path(), options.output);
  if (std::signal(SIGCHLD, SIG_DFL) == SIG_ERR) throw std::runtime_error("cannot watch Python");
  const std::filesystem::path program = std::filesystem::read_symlink("/proc/self/exe");
  const std::string package = find_report_package(program), python = find_python();
  become_program({python, "-c", python_start, package, program, options.database, options.output, options.tables,
                  std::to_string(options.assess)});
  throw std::system_error(errno, std::generic_category(), "cannot start " + python);
}

}  // namespace pulsemill::app
