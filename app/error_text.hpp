#pragma once

#include <exception>
#include <new>
#include <stdexcept>
#include <string>

namespace pulsemill::app {

/// What went wrong, for the log. The standard library's own words for a lack of memory tell a user nothing.
inline std::string error_text(const std::exception& error) {
  const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
                            dynamic_cast<const std::length_error*>(&error) != nullptr;
  if (!lacks_memory) return error.what();
  return "ran out of memory; allow the job more, or use fewer ranks, a coarser mesh or a smaller input";
}

}  // namespace pulsemill::app
