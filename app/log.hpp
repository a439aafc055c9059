#pragma once

#include <string>
#include <string_view>

/// Messages on standard error. Each is a line of its own, even while a progress bar is showing.
namespace pulsemill::app {

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

/// The width of the terminal that standard error reaches, directly or through mpirun; 0 if it reaches none.
int terminal_columns();

/// Replaces the terminal's last line, until the next message. Empty text clears it.
void show_status_line(const std::string& text);

}  // namespace pulsemill::app
