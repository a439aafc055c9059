#pragma once

#include <filesystem>
#include <optional>
#include <string_view>

/// The one rule for every output of every command:
///   - a symbolic link is followed, even if its target is not there yet;
///   - /dev/stdout and its like, a pipe and a device are streams, which are written to and never replaced;
///   - a database or a read-only file is replaced only on request, and one of the command's Inputs never.

namespace pulsemill {

/// Where the links at the end of a path lead. They are not followed into an open descriptor.
std::filesystem::path link_target(const std::filesystem::path& path);

/// The open descriptor that a path such as /dev/stdout or /dev/fd/3 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path);

bool is_stream(const std::filesystem::path& path);

/// Whether this is a file in HDF5: a database of ours, whole or damaged, or someone else's.
bool is_database(const std::filesystem::path& path);

/// Throws InputError for a folder or a stream, which cannot hold a database.
void require_file_name(const std::filesystem::path& output);

/// Throws unless the rule lets this output be written. Changes nothing, so call it before any long work.
void require_replaceable(const std::filesystem::path& output, bool overwrite);

/// The same, and tries to make a file there, which a full disk or too long a name may still refuse.
void require_writable(const std::filesystem::path& output, bool overwrite);

/// Writes a whole output under the rule. A file takes its name only when it is whole.
void write_output(const std::filesystem::path& output, std::string_view contents, bool overwrite);

/// Makes an output folder, or the one that its link leads to, unless it is there.
void make_folder(const std::filesystem::path& folder);

/// Throws InputError if both name one file, by whatever path or link.
void refuse_to_replace(const std::filesystem::path& input, const std::filesystem::path& output);

/// Whether writing both would write one file, by whatever path or link. Neither need exist yet.
inline bool is_same_name(const std::filesystem::path& a, const std::filesystem::path& b) {
  const auto whole = [](const auto& path) {
    return std::filesystem::weakly_canonical(std::filesystem::absolute(link_target(path)));
  };
  return !is_stream(b) && whole(a) == whole(b);
}

/// An output that takes its final name only when it is whole. Write to `path()`, close it, then `commit()`.
/// Without a commit the temporary file is removed, and whatever had the final name is untouched.
/// A symbolic link is followed. A folder or a stream is InputError.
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

}  // namespace pulsemill
