#pragma once

#include <array>
#include <csignal>

namespace pulsemill::app {

inline constexpr std::array stop_signals{SIGUSR1, SIGTERM, SIGINT};

/// From now on these signals do not end the process: they only set `stop_signalled()`.
void catch_stop_signals();

[[nodiscard]] bool stop_signalled();

}  // namespace pulsemill::app
