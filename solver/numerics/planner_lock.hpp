#pragma once

#include <cstdlib>
#include <memory>
#include <mutex>

namespace pulsemill::solver {

/// FFTW runs plans on any number of threads, but only one at a time may make or destroy one. A fork waits for it.
[[nodiscard]] std::unique_lock<std::mutex> lock_planner();

/// Holds that lock. Even an estimated plan follows what other code in the process has measured, which would change the
/// last bits of our results; so beside such code, it also sets the process's wisdom aside.
class FreshPlanner {
 public:
  /// Call it before any plan is made. Each then costs about a millisecond more.
  static void expect_other_code() { has_company_ = true; }

  FreshPlanner();
  FreshPlanner(const FreshPlanner&) = delete;
  FreshPlanner& operator=(const FreshPlanner&) = delete;
  ~FreshPlanner();

 private:
  using Wisdom = std::unique_ptr<char, void (*)(void*)>;

  static inline bool has_company_ = false;
  std::unique_lock<std::mutex> lock_;
  Wisdom single_{nullptr, std::free}, double_{nullptr, std::free};
};

}  // namespace pulsemill::solver
