#include "app/console/log.hpp"

#include <fcntl.h>
#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <mutex>
#include <optional>
#include <system_error>

#include "base/files/descriptor.hpp"
#include "base/platform/platform.hpp"

namespace pulsemill::app {
namespace {

std::recursive_mutex terminal;  // the watchdog's thread logs too
bool status_line_showing = false;
std::optional<pid_t> terminals_owner;

void log(spdlog::level::level_enum level, std::string_view message) {
  static spdlog::logger logger("pulsemill", std::make_shared<spdlog::sinks::stderr_sink_mt>());
  const std::scoped_lock lock(terminal);
  if (status_line_showing) show_status_line("");
  logger.set_pattern(level == spdlog::level::info ? "%v" : "%l: %v");
  logger.log(level, spdlog::string_view_t(message.data(), message.size()));
}

int columns_of(int descriptor) {
  winsize size{};
  if (ioctl(descriptor, TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

void log_info(std::string_view message) { log(spdlog::level::info, message); }
void log_warning(std::string_view message) { log(spdlog::level::warn, message); }
void log_error(std::string_view message) { log(spdlog::level::err, message); }

void look_for_terminal_at(pid_t process) { terminals_owner = process; }

int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (kind != nullptr && std::string_view(kind) == "dumb") return 0;
  if (!terminals_owner) return columns_of(STDERR_FILENO);
  try {
    const auto target = standard_error_of(*terminals_owner);
    if (!target.string().starts_with("/dev/pts/") && !target.string().starts_with("/dev/tty")) return 0;
    return columns_of(Descriptor(target, O_WRONLY | O_NOCTTY | O_NONBLOCK).number());
  } catch (const std::system_error&) {
    return 0;
  }
}

void show_status_line(const std::string& text) {
  const std::scoped_lock lock(terminal);
  std::fprintf(stderr, "\r%s\033[K", text.c_str());
  status_line_showing = !text.empty();
}

}  // namespace pulsemill::app
