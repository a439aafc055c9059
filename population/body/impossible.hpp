#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>

#include "solver/model/failure.hpp"

namespace pulsemill::population {

inline const std::string impossible_subject = "impossible subject: ";

/// Fails one subject for a physical reason.
template <class... Values>
[[noreturn]] void impossible(fmt::format_string<Values...> reason, Values&&... values) {
  throw solver::SubjectFailure(impossible_subject + fmt::format(reason, std::forward<Values>(values)...));
}

}  // namespace pulsemill::population
