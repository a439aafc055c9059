#pragma once

#include <filesystem>

#include "base/files/output_lock.hpp"

namespace pulsemill::io::exporting {

/// An export whose files reach their folder only when all are whole. Write under `path()`, then `commit`.
/// Without a commit the folder is left as it was.
class StagedFolder {
 public:
  /// Makes the folder if need be, and clears what a killed export left in it. Throws InputError if it is a file.
  explicit StagedFolder(const std::filesystem::path& destination);
  StagedFolder(const StagedFolder&) = delete;
  StagedFolder& operator=(const StagedFolder&) = delete;
  ~StagedFolder();

  [[nodiscard]] const std::filesystem::path& path() const { return stage_; }

  /// Moves the files in. An earlier export of other data would mix with this one: with `overwrite` its files are
  /// replaced or removed, and without, they are an InputError. Files with other names are never touched.
  void commit(bool overwrite);

 private:
  std::filesystem::path destination_;
  std::filesystem::path stage_;
  OutputLock lock_;
};

}  // namespace pulsemill::io::exporting
