#pragma once

#include <cstdint>
#include <vector>

#include "base/subject_list.hpp"
#include "io/database/schema.hpp"

namespace pulsemill::app {

/// Which worker solves which rows. Each has a stretch of its own to work through, and one that runs out takes the far
/// half of the longest stretch left. So two ranks seldom write to one page of the file, which some network file systems
/// get wrong and all are slow at.
class RowScheduler {
 public:
  RowScheduler(const std::vector<io::Status>& status, std::size_t workers);

  /// The worker's next consecutive rows: at most `wanted`, and none when all are handed out.
  Interval take(std::size_t worker, std::uint64_t wanted);

  [[nodiscard]] std::uint64_t rows_left() const { return rows_left_; }

 private:
  SubjectList pending_;              // rows
  std::vector<Interval> stretches_;  // of each worker, as places in `pending_`
  std::uint64_t rows_left_;
};

}  // namespace pulsemill::app
