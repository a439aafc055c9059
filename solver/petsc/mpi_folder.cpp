#include "solver/petsc/mpi_folder.hpp"

#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>
#include "solver/petsc/environment.hpp"

namespace pulsemill::solver {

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
  set_variable("TMPDIR", path_.c_str());
  start();
  set_variable("TMPDIR", usual ? usual->c_str() : nullptr);
}

}  // namespace pulsemill::solver
