#pragma once

#include <sys/types.h>

#include <exception>
#include <new>
#include <stdexcept>
#include <string>
#include <string_view>

#include "base/text/messages.hpp"

/// Messages on standard error. Each is a line of its own, even while a progress bar is showing.

namespace pulsemill::app {

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

inline void log_warnings(const Warnings& warnings) {
  for (const std::string& warning : warnings) log_warning(warning);
}

/// A rank writes to a pipe, which mpirun copies to the standard error of this other process.
void look_for_terminal_at(pid_t process);

/// The width of the terminal that standard error reaches; 0 if it reaches none.
int terminal_columns();

/// Replaces the terminal's last line, until the next message. Empty text clears it.
void show_status_line(const std::string& text);

/// What went wrong, for the log. The standard library's own words for a lack of memory tell a user nothing.
inline std::string error_text(const std::exception& error) {
  const bool lacks_memory = dynamic_cast<const std::bad_alloc*>(&error) != nullptr ||
                            dynamic_cast<const std::length_error*>(&error) != nullptr;
  if (!lacks_memory) return error.what();
  return "ran out of memory; allow the job more, or use fewer ranks, a coarser mesh or a smaller input";
}

}  // namespace pulsemill::app
