#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "io/database/reader.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// What a row of the file should sum to.
using ExpectedChecksums = std::function<std::vector<Checksum>(Interval rows)>;

/// Reads the rows of a file a few megabytes at a time, and tells the sound ones from the damaged: those that do not
/// match their checksums, their numbers or their statuses, or cannot be read.
class RowChecker {
 public:
  /// Some rows of the file, which fill a block from its start.
  struct Checked {
    Interval rows;
    const RowBlock& block;
    SubjectList sound;
    std::vector<Checksum> checksums;  ///< of each row; empty without `expected`
  };
  using Visit = std::function<void(const Checked&)>;

  /// Without `expected`, every row that can be read is sound.
  RowChecker(const Reader& file, ExpectedChecksums expected, std::size_t threads);

  /// Visits the rows of these subjects, and returns the damaged among them.
  SubjectList read(const SubjectList& subjects, const Visit& visit) const;

 private:
  void read(Interval rows, RowBlock& block, const SubjectList& wanted, const Visit& visit) const;
  [[nodiscard]] Checked check(Interval rows, RowBlock& block) const;

  const Reader& file_;
  ExpectedChecksums expected_;
  std::size_t threads_;
};

/// The checksums that a file stores. Empty if it has none.
ExpectedChecksums stored_checksums(const Reader& file);

/// The damaged among these subjects. Without `expected` it reads nothing and finds none.
/// `after(count)` is called every few megabytes with the number just found sound, and may throw.
SubjectList find_damaged(const Reader& file, const SubjectList& subjects, const ExpectedChecksums& expected,
                         std::size_t threads, const std::function<void(std::uint64_t)>& after);

/// The pending subjects that have a wrong number; and those whose row is whole and matches a stored checksum, so that
/// only their status says that they are pending.
struct PendingDamage {
  SubjectList misnumbered, whole;
};
PendingDamage find_pending_damage(const Reader& file);

}  // namespace pulsemill::io
