#pragma once

#include <stdexcept>
#include <string>

namespace pulsemill::solver {

/// What the caller gave is wrong for every subject. Unlike any other std::invalid_argument, it is no fault of ours.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// One subject is impossible or cannot be solved. The message is the reason; other subjects are not affected.
class SubjectFailure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;

  /// The advice is for whoever made the model, and follows the cause after a semicolon.
  SubjectFailure(const std::string& cause, const std::string& advice)
      : std::runtime_error(cause + "; " + advice), cause_length_(cause.size()) {}

  /// The message without any advice.
  [[nodiscard]] std::string cause() const { return std::string(what()).substr(0, cause_length_); }

 private:
  std::size_t cause_length_ = std::string::npos;
};

}  // namespace pulsemill::solver
