#include "base/threads.hpp"

#include <gtest/gtest.h>

#include <latch>
#include <stdexcept>
#include <string>
#include <vector>

namespace pulsemill {
namespace {

TEST(InParallel, DoesEachTaskOnce) {
  for (const std::size_t threads : {1, 3, 16}) {
    for (const std::size_t count : {0, 1, 1000}) {
      std::vector<int> calls(count);
      in_parallel(threads, count, [&](std::size_t i) { ++calls[i]; });
      EXPECT_EQ(calls, std::vector<int>(count, 1));
    }
  }
}

TEST(InParallel, ThrowsTheErrorOfTheFirstTaskThatFails) {
  constexpr std::size_t threads = 4;
  std::latch all_begun(threads);  // so that each thread has one task
  try {
    in_parallel(threads, threads, [&](std::size_t i) {
      all_begun.arrive_and_wait();
      if (i > 0) throw std::invalid_argument(std::to_string(i));
    });
    FAIL();
  } catch (const std::invalid_argument& error) {
    EXPECT_STREQ(error.what(), "1");
  }
}

TEST(InParallel, BeginsNoTaskAfterAnError) {
  int begun = 0;
  const auto fail = [&](std::size_t) { throw std::runtime_error(std::to_string(++begun)); };
  EXPECT_THROW(in_parallel(1, 10, fail), std::runtime_error);
  EXPECT_EQ(begun, 1);
}

}  // namespace
}  // namespace pulsemill
