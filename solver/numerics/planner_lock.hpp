#pragma once

#include <mutex>

namespace pulsemill::solver {

/// FFTW runs plans on any number of threads, but only one at a time may make or destroy one.
[[nodiscard]] inline std::unique_lock<std::mutex> lock_planner() {
  static std::mutex planner;
  return std::unique_lock(planner);
}

}  // namespace pulsemill::solver
