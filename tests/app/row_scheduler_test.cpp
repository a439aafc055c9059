#include "app/run/row_scheduler.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <utility>

namespace pulsemill::app {
namespace {

TEST(RowScheduler, HandsOutEveryPendingRowOnce) {
  std::mt19937 random(13);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<io::Status> status(1 + random() % 300);
    for (io::Status& one : status) one = random() % 4 == 0 ? io::Status::done : io::Status::pending;
    const std::size_t workers = 1 + random() % 9;
    RowScheduler scheduler(status, workers);
    while (scheduler.rows_left() > 0) {
      const std::uint64_t wanted = 1 + random() % 20;
      const Interval rows = scheduler.take(random() % workers, wanted);
      ASSERT_TRUE(rows.count >= 1 && rows.count <= wanted);
      for (std::uint64_t row = rows.first; row < rows.end(); ++row) {
        ASSERT_EQ(std::exchange(status.at(row), io::Status::done), io::Status::pending);
      }
    }
    EXPECT_EQ(std::ranges::count(status, io::Status::pending), 0);
    EXPECT_EQ(scheduler.take(0, 5).count, 0U);
  }
}

TEST(RowScheduler, SeldomGivesNeighbouringRowsToTwoWorkers) {
  std::mt19937 random(13);
  std::vector<std::size_t> owner(1'000'000);
  RowScheduler scheduler(std::vector(owner.size(), io::Status::pending), 16);
  while (scheduler.rows_left() > 0) {
    const std::size_t worker = random() % 16;
    const Interval rows = scheduler.take(worker, 80);
    std::fill_n(owner.begin() + rows.first, rows.count, worker);
  }
  const auto stretches = std::unique(owner.begin(), owner.end()) - owner.begin();
  EXPECT_LT(stretches, 300);  // in turn, the chunks would make 12,000
}

}  // namespace
}  // namespace pulsemill::app
