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
#include <system_error>

#include "base/files/descriptor.hpp"

namespace pulsemill::app {
namespace {

std::recursive_mutex terminal;  // the watchdog's thread logs too
bool status_line_showing = false;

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

int terminal_columns() {
  const char* kind = std::getenv("TERM");
  if (kind != nullptr && std::string_view(kind) == "dumb") return 0;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return columns_of(STDERR_FILENO);
  try {  // A rank writes to a pipe, which mpirun copies to its own standard error.
    const auto target = std::filesystem::read_symlink("/proc/" + std::to_string(getppid()) + "/fd/2");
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
