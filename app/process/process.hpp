#pragma once

#include <sys/types.h>

#include <array>
#include <csignal>
#include <functional>
#include <string>
#include <vector>

/// What it takes to start another program, and to be told to stop.

namespace pulsemill::app {

/// The folders of the PATH, in order.
std::vector<std::string> search_folders();

/// Starts a program, found on the PATH, that gets `death_signal` if this process ends first. `prepare` runs in the
/// child before it, where it may make system calls alone. If that returns false, or the program is not there, the
/// child's status is 127. Throws std::system_error.
pid_t spawn(std::vector<std::string> words, int death_signal, const std::function<bool()>& prepare);

inline constexpr std::array stop_signals{SIGUSR1, SIGTERM, SIGINT};

/// From now on these signals do not end the process: they only set `stop_signalled()`.
void catch_stop_signals();

[[nodiscard]] bool stop_signalled();

}  // namespace pulsemill::app
