#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <stdexcept>

#include "base/files/descriptor.hpp"

namespace pulsemill {

/// Another process holds the lock.
struct OutputBusy : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The sole right to write a file: an flock on FILE.lock, which ends with this process however that ends.
class OutputLock {
 public:
  /// Waits two seconds for a dying holder, and then for as long as `keep_waiting` says, before it throws OutputBusy.
  /// Throws InputError if `output` is a folder or a stream.
  explicit OutputLock(const std::filesystem::path& output, const std::function<bool()>& keep_waiting = {});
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

}  // namespace pulsemill
