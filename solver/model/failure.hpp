/// @file
/// The exceptions that the solver throws.

#pragma once

#include <stdexcept>
#include <string>

namespace pulsemill::solver {

/// The caller's input is wrong for every subject. Any other `std::invalid_argument` indicates a bug in the library.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// One subject is impossible or cannot be solved. The message is the reason; other subjects are not affected.
class SubjectFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// Makes the message "cause; advice". The advice tells the model's author what to change.
  SubjectFailure(const std::string& cause, const std::string& advice)
      : std::runtime_error(cause + "; " + advice), cause_length_(cause.size()) {}

  /// The message without any advice.
  [[nodiscard]] std::string cause() const { return std::string(what()).substr(0, cause_length_); }

 private:
  std::size_t cause_length_ = std::string::npos;
};

}  // namespace pulsemill::solver
