#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "io/text/words.hpp"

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

using io::count_text;

/// "a, b and 3 more".
std::string some_of(std::vector<std::string> names, std::size_t most);

/// "0.4 s", "12 s", "3 min 20 s", "2 h 05 min".
std::string duration_text(double seconds);

}  // namespace pulsemill::app
