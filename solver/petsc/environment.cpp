#include "solver/petsc/environment.hpp"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <optional>
#include <string>
#include <system_error>

extern "C" char** environ;  // NOLINT(readability-redundant-declaration): POSIX puts it in no header

namespace pulsemill::solver {
namespace {

std::map<std::string, std::string> environment_now() {
  std::map<std::string, std::string> variables;
  for (char** entry = environ; entry != nullptr && *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    const std::size_t equals = text.find('=');
    if (equals != 0 && equals != std::string_view::npos)
      variables.emplace(text.substr(0, equals), text.substr(equals + 1));
  }
  return variables;
}

}  // namespace

void set_variable(const char* variable, const char* value) {
  if ((value != nullptr ? setenv(variable, value, 1) : unsetenv(variable)) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot set the environment");
  }
}

void set_default(const char* variable, const char* value) {
  if (std::getenv(variable) == nullptr) set_variable(variable, value);
}

void unset_variables(std::initializer_list<std::string_view> prefixes) {
  for (const auto& entry : environment_now()) {
    const auto begins_name = [&](std::string_view prefix) { return entry.first.starts_with(prefix); };
    if (std::ranges::any_of(prefixes, begins_name)) set_variable(entry.first.c_str(), nullptr);
  }
}

SavedEnvironment::SavedEnvironment() : saved_(environment_now()) {}

SavedEnvironment::~SavedEnvironment() {  // a destructor has nobody to tell of a failure
  for (const auto& [name, value] : environment_now()) {
    if (!saved_.contains(name)) static_cast<void>(unsetenv(name.c_str()));
  }
  for (const auto& [name, value] : saved_) static_cast<void>(setenv(name.c_str(), value.c_str(), 1));
}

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
