#pragma once

#include <chrono>
#include <cstdint>
#include <string>

namespace pulsemill::app {

/// Progress on standard error: a bar with the rate and the time left on a terminal, an occasional line in a log.
/// Make one on one rank only. The bar goes when it does.
class Progress {
 public:
  /// `label` is a word such as "Solving". What was `already_done` does not count towards the rate.
  Progress(std::string label, std::uint64_t total, std::uint64_t already_done = 0);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  /// Counts `count` more. Cheap enough for every subject.
  void advance(std::uint64_t count = 1);

  /// Since it was made.
  [[nodiscard]] double seconds() const;

 private:
  std::string label_;
  std::uint64_t total_;
  std::uint64_t done_at_start_;
  std::uint64_t done_;
  int columns_;
  double next_showing_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace pulsemill::app
