#pragma once

#include <array>
#include <csignal>
#include <filesystem>
#include <string>
#include <vector>

/// What it takes to start this program again, or another one.

namespace pulsemill::app {

/// The file that this process runs.
std::filesystem::path own_program();

/// This process's command line, after the program's name.
std::vector<std::string> own_arguments();

/// The folders of the PATH, in order.
std::vector<std::string> search_folders();

/// The null-terminated list that exec takes. It points into `words`.
std::vector<char*> exec_arguments(std::vector<std::string>& words);

inline constexpr std::array stop_signals{SIGUSR1, SIGTERM, SIGINT};

/// From now on these signals do not end the process: they only set `stop_signalled()`.
void catch_stop_signals();

[[nodiscard]] bool stop_signalled();

}  // namespace pulsemill::app
