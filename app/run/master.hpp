#pragma once

#include <chrono>
#include <cstdint>
#include <deque>
#include <exception>
#include <vector>

#include "app/progress.hpp"
#include "app/run/mailbox.hpp"
#include "io/database/writer.hpp"

namespace pulsemill::app {

using Clock = std::chrono::steady_clock;

/// How many rows have each status.
struct Tally {
  std::uint64_t pending = 0;
  std::uint64_t done = 0;
  std::uint64_t failed = 0;
};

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
  Tally finish();

 private:
  void assign(int worker, std::uint64_t wanted);
  void record(const Message& stored);
  void stop();

  Mailbox mailbox_;
  io::Writer& writer_;
  Clock::time_point deadline_;
  Tally tally_;
  Progress progress_;
  std::deque<io::Interval> unassigned_;
  std::uint64_t unassigned_rows_;
  std::vector<bool> present_;  // by rank
  std::uint64_t workers_;
  bool stopping_ = false;
  std::exception_ptr error_;
};

Tally tally_of(const std::vector<io::Status>& status);

}  // namespace pulsemill::app
