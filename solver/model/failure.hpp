#pragma once

#include <stdexcept>

namespace pulsemill::solver {

/// One subject is impossible or cannot be solved. The message is the reason; other subjects are not affected.
class SubjectFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace pulsemill::solver
