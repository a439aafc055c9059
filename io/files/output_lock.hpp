#pragma once

#include <filesystem>
#include <optional>

#include "io/files/descriptor.hpp"

namespace pulsemill::io {

/// The sole right to write a file: an flock on FILE.lock, which ends with this process however that ends.
class OutputLock {
 public:
  /// Waits two seconds for a dying holder, then throws std::runtime_error.
  /// Throws std::invalid_argument if `output` is a folder or a device.
  explicit OutputLock(const std::filesystem::path& output);
  OutputLock(const OutputLock&) = delete;
  OutputLock& operator=(const OutputLock&) = delete;
  ~OutputLock();

  /// False on a file system that has no locks.
  [[nodiscard]] bool effective() const { return effective_; }

 private:
  bool try_to_lock();

  std::filesystem::path path_;
  std::optional<Descriptor> file_;
  bool effective_ = true;
};

/// For the other ranks of the job that holds the lock. Throws std::runtime_error unless they see that lock and can
/// write the file, as they would not on a machine with disks of its own.
void require_shared(const std::filesystem::path& output);

}  // namespace pulsemill::io
