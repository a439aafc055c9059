#pragma once

#include <filesystem>
#include <functional>
#include <initializer_list>
#include <map>
#include <string>
#include <string_view>

namespace pulsemill::solver {

/// Sets an environment variable, or unsets it if `value` is null. Throws std::system_error if that fails.
void set_variable(const char* variable, const char* value);

/// Likewise sets one, unless the user has.
void set_default(const char* variable, const char* value);

/// Unsets those whose names start with one of these.
void unset_variables(std::initializer_list<std::string_view> prefixes);

/// Puts the environment variables back as they were when it was made.
class SavedEnvironment {
 public:
  SavedEnvironment();
  SavedEnvironment(const SavedEnvironment&) = delete;
  SavedEnvironment& operator=(const SavedEnvironment&) = delete;
  ~SavedEnvironment();

 private:
  std::map<std::string, std::string> saved_;
};

/// A temporary folder for one start of Open MPI. In the usual one, which all of a user's commands share, one command
/// removes the session folder while another is making it. It is removed with this object.
class MpiFolder {
 public:
  /// Takes the first that can be written of TMPDIR, /tmp, /var/tmp, /dev/shm and the working folder.
  MpiFolder();
  MpiFolder(const MpiFolder&) = delete;
  MpiFolder& operator=(const MpiFolder&) = delete;
  ~MpiFolder();

  [[nodiscard]] bool exists() const { return !path_.empty(); }

  /// Calls `start` with TMPDIR naming this folder. If there is no HOME, without which Open MPI may crash, it is that
  /// too.
  void while_starting(const std::function<void()>& start) const;

 private:
  std::filesystem::path path_;
};

}  // namespace pulsemill::solver
