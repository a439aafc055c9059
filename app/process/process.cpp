#include "app/process/process.hpp"

#include <sys/prctl.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>
#include <system_error>

namespace pulsemill::app {
namespace {

std::atomic<bool> signalled = false;

}  // namespace

std::filesystem::path own_program() { return std::filesystem::read_symlink("/proc/self/exe"); }

std::vector<std::string> own_arguments() {
  std::vector<std::string> words;
  std::ifstream line("/proc/self/cmdline");
  line.ignore(std::numeric_limits<std::streamsize>::max(), '\0');
  for (std::string word; std::getline(line, word, '\0');) words.push_back(word);
  return words;
}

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
  if (prctl(PR_SET_PDEATHSIG, death_signal) == 0 && getppid() == parent && prepare())
    execvp(arguments[0], arguments.data());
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
