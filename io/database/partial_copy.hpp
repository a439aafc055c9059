#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

#include "base/subject_list.hpp"
#include "io/format.hpp"

namespace pulsemill::io {

/// How far a copy has come.
struct CopyProgress {
  std::uint64_t rows = 0;
  std::vector<SubjectList> damaged;  ///< in each input
};

/// The two files that a copy keeps beside its output until it is whole: OUTPUT.pulsemill-partial, the database so far,
/// and OUTPUT.pulsemill-progress, which says how much of that is on the disk. Hold the output's lock.
/// Both are removed with this object, unless it is told to `keep` them.
class PartialCopy {
 public:
  /// `fingerprint` covers the inputs and all that is asked of the copy.
  PartialCopy(const std::filesystem::path& output, Checksum fingerprint);
  PartialCopy(const PartialCopy&) = delete;
  PartialCopy& operator=(const PartialCopy&) = delete;
  ~PartialCopy();

  [[nodiscard]] const std::filesystem::path& path() const { return partial_; }

  /// What an earlier attempt at the same copy recorded.
  [[nodiscard]] std::optional<CopyProgress> recorded() const;

  /// Removes both files, and starts an empty database.
  void start_again() const;

  /// Returns when the rows so far are on the disk.
  void sync() const;
  void record(const CopyProgress& progress) const;

  /// For as long as the database is not fit to be resumed.
  void forget() const;

  void keep() { is_kept_ = true; }

  /// Gives the database, which is closed, the output's name.
  void commit() const;

 private:
  std::filesystem::path output_, partial_, progress_;
  Checksum fingerprint_;
  bool is_kept_ = false;
};

}  // namespace pulsemill::io
