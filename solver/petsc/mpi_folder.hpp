#pragma once

#include <filesystem>
#include <functional>

namespace pulsemill::solver {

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
