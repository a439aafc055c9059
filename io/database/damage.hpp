#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

#include "io/database/reader.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::io {

/// What a row of the file should sum to.
using ExpectedChecksums = std::function<std::vector<Checksum>(Interval rows)>;

/// Reads these subjects' rows, and returns those that do not match their checksums, their numbers or their statuses,
/// or cannot be read.
/// `after(count)` is called every few megabytes with the rows just read, and may throw.
SubjectList find_damaged(const Reader& file, const SubjectList& subjects, const ExpectedChecksums& expected,
                         const std::function<void(std::uint64_t)>& after);

/// The same against the checksums that the file stores. In a file without them, it reads nothing and finds none.
SubjectList find_damaged(const Reader& file, const SubjectList& subjects,
                         const std::function<void(std::uint64_t)>& after);

/// The pending subjects that have a wrong number; and those whose row is whole and matches a stored checksum, so that
/// only their status says that they are pending.
struct PendingDamage {
  SubjectList misnumbered, whole;
};
PendingDamage find_pending_damage(const Reader& file);

}  // namespace pulsemill::io
