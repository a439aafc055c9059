#pragma once

#include <sys/stat.h>

#include <filesystem>
#include <set>
#include <utility>

namespace pulsemill::io {

/// While it lives, it learns of every file that this thread reads as an input, so that no output replaces one: a config
/// may name tables, and a table recordings.
class Inputs {
 public:
  Inputs() : outer_(std::exchange(current_, this)) {}
  Inputs(const Inputs&) = delete;
  Inputs& operator=(const Inputs&) = delete;
  ~Inputs() { current_ = outer_; }

  static void note(const std::filesystem::path& path);
  /// By whatever path or link.
  static bool include(const std::filesystem::path& path);

 private:
  static inline thread_local Inputs* current_ = nullptr;
  Inputs* outer_;
  std::set<std::pair<dev_t, ino_t>> files_;
};

}  // namespace pulsemill::io
