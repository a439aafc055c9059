#pragma once

#include <memory>
#include <mutex>

namespace pulsemill::solver {

/// FFTW runs plans on any number of threads, but only one at a time may make or destroy one. A fork waits for it.
[[nodiscard]] std::unique_lock<std::mutex> lock_planner();

/// Holds that lock, and sets the process's wisdom aside. Even an estimated plan follows what other code in the process
/// has measured, which would change the last bits of our results.
class FreshPlanner {
 public:
  FreshPlanner();
  FreshPlanner(const FreshPlanner&) = delete;
  FreshPlanner& operator=(const FreshPlanner&) = delete;
  ~FreshPlanner();

 private:
  using Wisdom = std::unique_ptr<char, void (*)(void*)>;

  std::unique_lock<std::mutex> lock_;
  Wisdom single_, double_;
};

}  // namespace pulsemill::solver
