#pragma once

#include <filesystem>
#include <string_view>

namespace pulsemill::io {

/// An output that takes its final name only when it is whole. Write to `path()`, close it, then `commit()`.
/// Without a commit the temporary file is removed, and whatever had the final name is untouched.
/// A symbolic link is followed. A device or a pipe, such as /dev/stdout, is written directly.
class StagedFile {
 public:
  /// Creates the empty temporary file. Throws std::system_error, naming `destination`, if it cannot.
  explicit StagedFile(const std::filesystem::path& destination);
  StagedFile(StagedFile&& other) noexcept;
  StagedFile& operator=(StagedFile&&) = delete;
  ~StagedFile();

  [[nodiscard]] const std::filesystem::path& path() const { return staged_.empty() ? destination_ : staged_; }

  /// Renames. With `durable`, the contents and then the new name are forced to the disk, which takes milliseconds.
  void commit(bool durable = false);

 private:
  std::filesystem::path destination_;
  std::filesystem::path staged_;
};

/// Writes a whole file in that way.
void write_file(const std::filesystem::path& destination, std::string_view contents);

/// Removes the temporary files that killed processes left for this destination. Hold its lock.
void remove_stale_stages(const std::filesystem::path& destination);

/// Throws std::invalid_argument if both name one file, by whatever path or link.
void refuse_to_replace(const std::filesystem::path& input, const std::filesystem::path& output);

}  // namespace pulsemill::io
