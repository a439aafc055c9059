#include "solver/petsc/mpi_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>

namespace pulsemill::solver {
namespace {

void check_environment(int result) {
  if (result != 0) throw std::system_error(errno, std::generic_category(), "cannot set the environment");
}

}  // namespace

void set_default(const char* variable, const char* value) { check_environment(setenv(variable, value, 0)); }

MpiFolder::MpiFolder() {
  for (const char* parent :
       std::initializer_list<const char*>{std::getenv("TMPDIR"), "/tmp", "/var/tmp", "/dev/shm", "."}) {
    if (parent == nullptr || *parent == '\0') continue;
    std::string name = std::string(parent) + "/pulsemill-mpi-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) continue;
    path_ = std::filesystem::absolute(name);
    return;
  }
}

MpiFolder::~MpiFolder() {
  std::error_code ignored;
  if (exists()) std::filesystem::remove_all(path_, ignored);
}

void MpiFolder::while_starting(const std::function<void()>& start) const {
  set_default("HOME", exists() ? path_.c_str() : "/");
  if (!exists()) return start();
  const char* const given = std::getenv("TMPDIR");
  const std::optional<std::string> usual = given != nullptr ? std::optional<std::string>(given) : std::nullopt;
  check_environment(setenv("TMPDIR", path_.c_str(), 1));
  start();
  check_environment(usual ? setenv("TMPDIR", usual->c_str(), 1) : unsetenv("TMPDIR"));
}

}  // namespace pulsemill::solver
