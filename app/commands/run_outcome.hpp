#pragma once

#include <cstdint>

#include "app/commands/run.hpp"

namespace pulsemill::app {

struct RunOutcome {
  bool was_complete = false;  ///< before this run
  bool is_stopped = false;
  std::uint64_t solved = 0;
  double seconds = 0;
};

/// Prints what the run did, what its file now holds and what to try next. Returns the exit status.
int print_outcome(const RunOptions& options, const RunOutcome& outcome);

}  // namespace pulsemill::app
