#include "app/process/python.hpp"

#include <fcntl.h>
#include <pwd.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <system_error>

#include "app/process/process.hpp"
#include "base/files/descriptor.hpp"
#include "base/files/input.hpp"
#include "base/files/output.hpp"
#include "base/platform/platform.hpp"
#include "solver/petsc/environment.hpp"

namespace pulsemill::app {
namespace {

constexpr const char* python_probe =
    "import sys; sys.path[:] = filter(None, sys.path); from importlib.util import find_spec; "
    "sys.exit(sys.version_info < (3, 10) or not all(map(find_spec, sys.argv[1:])))";

// Only the package is taken from its folder, which may hold another Python's modules, and none from the working folder.
constexpr const char* python_start =
    "import sys; sys.path[:] = filter(None, sys.path); from importlib import import_module, util; "
    "spec = util.spec_from_file_location('pulsemill', sys.argv.pop(1) + '/__init__.py'); "
    "spec.loader.exec_module(sys.modules.setdefault('pulsemill', util.module_from_spec(spec))); "
    "sys.exit(import_module('pulsemill.' + sys.argv.pop(1)).main())";

int check(int result) {
  if (result < 0) throw std::system_error(errno, std::generic_category(), "cannot run Python");
  return result;
}

/// Waits for it. The status is that of waitpid.
int status_of(pid_t child) {
  int status = 0;
  check(waitpid(child, &status, 0));
  return status;
}

bool can_do(const PythonTask& task, const std::string& python) {
  std::vector<std::string> words{python, "-c", python_probe};
  words.insert(words.end(), task.imports.begin(), task.imports.end());
  const Descriptor nowhere("/dev/null", O_RDWR);
  const auto silence = [&](int stream) { return dup2(nowhere.number(), stream) >= 0; };
  return status_of(spawn(std::move(words), SIGTERM, [&] {
           return silence(STDIN_FILENO) && silence(STDOUT_FILENO) && silence(STDERR_FILENO);
         })) == 0;
}

std::string find_python(const PythonTask& task) {
  const std::string need = task.purpose + " needs Python 3.10 or later with " + task.libraries;
  if (const char* chosen = std::getenv("PULSEMILL_PYTHON"); chosen != nullptr && *chosen != '\0') {
    if (can_do(task, chosen)) return chosen;
    throw std::runtime_error(need + ", and PULSEMILL_PYTHON names '" + chosen + "', which is not one");
  }
  // In a conda environment the program's own Python is beside it, whether or not that is active.
  std::vector<std::string> pythons{own_program().replace_filename("python3")};
  for (const std::string& folder : search_folders()) pythons.push_back(folder + "/python3");
  pythons.insert(pythons.end(), {PULSEMILL_BUILT_FOR_PYTHON, "/usr/bin/python3"});
  for (const std::string& python : pythons) {
    if (access(python.c_str(), X_OK) == 0 && can_do(task, python)) return python;
  }
  throw std::runtime_error(need + ", and no python3 on PATH has them; install them (on Debian: apt-get install " +
                           task.debian_packages + "), or set PULSEMILL_PYTHON to one that has");
}

/// The package, in a build tree or in an installation.
std::filesystem::path find_package(const std::filesystem::path& program) {
  const std::filesystem::path installed = program.parent_path().parent_path() / PULSEMILL_PYTHON_FOLDER;
  for (const std::filesystem::path& folder : {program.parent_path() / "python", installed}) {
    if (std::filesystem::exists(folder / "pulsemill/report/command.py")) return folder / "pulsemill";
  }
  throw std::runtime_error("cannot find the Python package pulsemill in " + installed.string() +
                           "; install the program with `cmake --install`, or run it from its build folder");
}

}  // namespace

PythonResult run_python(const PythonTask& task, const std::vector<std::string>& arguments, std::string_view input) {
  if (std::signal(SIGCHLD, SIG_DFL) == SIG_ERR) check(-1);
  // A container's user may have no home, which stops Matplotlib. With one that it cannot write, it manages.
  if (getpwuid(getuid()) == nullptr) solver::set_default("HOME", "/");
  const std::string package = find_package(own_program());
  const std::string python = find_python(task);
  const int source = check(open_memory_file());
  write_output(path_of_descriptor(source), input, /*overwrite=*/false);
  std::array<int, 2> ends{};
  check(pipe(ends.data()));
  std::vector<std::string> words{python, "-c", python_start, package, task.module, std::to_string(ends[1])};
  words.insert(words.end(), arguments.begin(), arguments.end());

  const pid_t child = spawn(std::move(words), SIGTERM, [&] {
    return close(ends[0]) == 0 && lseek(source, 0, SEEK_SET) == 0 && dup2(source, STDIN_FILENO) >= 0;
  });
  check(close(source));
  check(close(ends[1]));
  std::string output = read_file(path_of_descriptor(ends[0]));
  check(close(ends[0]));
  const int status = status_of(child);
  if (!WIFEXITED(status)) throw std::runtime_error(python + " ended abruptly (" + strsignal(WTERMSIG(status)) + ")");
  return {WEXITSTATUS(status), std::move(output)};
}

}  // namespace pulsemill::app
