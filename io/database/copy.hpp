#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <set>
#include <vector>

#include "io/database/create.hpp"
#include "io/database/shards.hpp"

namespace pulsemill::io {

/// The database that a copy makes.
struct CopyPlan {
  Schema schema;  ///< with none but variables of the input
  Identity identity;
  Storage storage = Storage::plain;
  std::set<std::size_t> unchecked;  ///< the input's files whose checksums are of no use
};

/// Writes a new database from the rows of others, which is how they are merged, compressed, filtered and grown.
/// Each subject comes from the first file that has it finished and sound, and is pending if none has.
/// A copy that was stopped or killed goes on from its last checkpoint, if its inputs and its plan are the same.
/// The output is untouched until `commit`, so it may be the input. Hold its lock.
class DatabaseCopy {
 public:
  DatabaseCopy(const Shards& input, CopyPlan plan, const std::filesystem::path& output);
  DatabaseCopy(const DatabaseCopy&) = delete;
  DatabaseCopy& operator=(const DatabaseCopy&) = delete;
  ~DatabaseCopy();

  [[nodiscard]] std::uint64_t rows() const;
  /// By this attempt or an earlier one.
  [[nodiscard]] std::uint64_t rows_done() const;

  /// Calls `after(count)` every few megabytes with the number of rows gained. If that returns false, this makes a
  /// checkpoint and returns false too.
  bool run(const std::function<bool(std::uint64_t)>& after);

  /// Once it has run: the subjects that were passed over in each of the input's files, and those that none could give.
  [[nodiscard]] const std::vector<SubjectList>& damaged() const;
  [[nodiscard]] SubjectList missing() const;

  void commit();

 private:
  class Work;
  std::unique_ptr<Work> work_;
};

}  // namespace pulsemill::io
