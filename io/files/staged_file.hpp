#pragma once

#include <filesystem>

namespace pulsemill::io {

/// An output that takes its final name only when it is whole. Write to `path()`, close it, then `commit()`.
/// Without a commit the temporary file is removed, and whatever had the final name is untouched.
/// A symbolic link is followed. A folder or a stream is std::invalid_argument.
class StagedFile {
 public:
  /// Creates the empty temporary file. Throws std::system_error, naming `destination`, if it cannot.
  explicit StagedFile(const std::filesystem::path& destination);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return staged_; }

  /// Renames. With `durable`, the contents and then the new name are forced to the disk, which takes milliseconds.
  void commit(bool durable = false);

 private:
  std::filesystem::path destination_;
  std::filesystem::path staged_;
};

/// Removes the temporary files that killed processes left for this destination. Hold its lock.
void remove_stale_stages(const std::filesystem::path& destination);

}  // namespace pulsemill::io
