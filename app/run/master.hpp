#pragma once

#include <cstdint>
#include <exception>
#include <vector>

#include "app/console/progress.hpp"
#include "app/run/mailbox.hpp"
#include "app/run/row_scheduler.hpp"
#include "io/database/writer.hpp"

namespace pulsemill::app {

/// Hands out rows on demand, records their status once they are on the disk, and decides when to stop.
/// It lives on rank 0, and nothing in it blocks.
class Master {
 public:
  /// `status` is that of every row. The workers are the ranks from `first_worker`.
  Master(const World& world, int first_worker, io::Writer& writer, const std::vector<io::Status>& status,
         Clock::time_point deadline);

  /// Answers the messages that are waiting.
  void serve();

  /// Serves until every worker has left, and syncs. Then throws if a status could not be written.
  void finish();

  /// The rows that were stored; and, by row, their checksums if the file has no place for them.
  std::vector<Interval> stored_rows;
  std::vector<io::Checksum> unstored_checksums;

 private:
  void assign(int worker, std::uint64_t wanted);
  void record(const Message& stored);
  void stop();

  Mailbox mailbox_;
  io::Writer& writer_;
  Clock::time_point deadline_;
  Watchdog& watchdog_;
  Progress progress_;
  RowScheduler scheduler_;
  int first_worker_;
  std::vector<bool> present_;  // by rank
  std::uint64_t workers_;
  bool stopping_ = false;
  std::exception_ptr error_;
};

}  // namespace pulsemill::app
