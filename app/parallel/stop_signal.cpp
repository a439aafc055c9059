#include "app/parallel/stop_signal.hpp"

#include <atomic>
#include <cerrno>
#include <system_error>

namespace pulsemill::app {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { signalled = true; };
  action.sa_flags = SA_RESTART;
  for (const int number : stop_signals) {
    if (sigaction(number, &action, nullptr) != 0) throw std::system_error(errno, std::generic_category(), "sigaction");
  }
}

bool stop_signalled() { return signalled; }

}  // namespace pulsemill::app
