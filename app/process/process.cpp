#include "app/process/process.hpp"

#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <sstream>
#include <system_error>

#include "base/platform/platform.hpp"

namespace pulsemill::app {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

std::vector<std::string> search_folders() {
  const char* path = std::getenv("PATH");
  std::istringstream list(path != nullptr ? path : "");
  std::vector<std::string> folders;
  for (std::string folder; std::getline(list, folder, ':');) folders.push_back(folder);
  return folders;
}

pid_t spawn(std::vector<std::string> words, int death_signal, const std::function<bool()>& prepare) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);

  const pid_t parent = getpid(), child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start " + words[0]);
  if (child > 0) return child;
  if (signal_at_parents_end(death_signal) && getppid() == parent && prepare()) execvp(arguments[0], arguments.data());
  _exit(127);
}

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
