#pragma once

#include <sstream>
#include <string>

#include "solver/model/failure.hpp"

namespace pulsemill::population {

/// Words and numbers as one text, the numbers to four digits.
template <typename... Parts>
std::string sentence(const Parts&... parts) {
  std::ostringstream text;
  text.precision(4);
  (text << ... << parts);
  return text.str();
}

/// Fails one subject for a physical reason.
template <typename... Parts>
[[noreturn]] void impossible(const Parts&... reason) {
  throw solver::SubjectFailure(sentence("impossible subject: ", reason...));
}

}  // namespace pulsemill::population
