#pragma once

#include <exception>

#include "base/text/messages.hpp"

/// What the program returns. Batch systems and scripts act on these.
namespace pulsemill::app::exit_status {

inline constexpr int done = 0;
inline constexpr int cannot_go_on = 1;  ///< disk, permissions, MPI
inline constexpr int bad_input = 2;
inline constexpr int some_failed = 3;  ///< finished, but some subjects failed
inline constexpr int stopped = 75;     ///< on request, or for an unresponsive rank; run again to resume (EX_TEMPFAIL)

inline int of(const std::exception& error) {
  return dynamic_cast<const solver::InvalidInput*>(&error) != nullptr ? bad_input : cannot_go_on;
}

}  // namespace pulsemill::app::exit_status
