#include "app/process.hpp"

#include <cstdlib>
#include <fstream>
#include <limits>
#include <sstream>

namespace pulsemill::app {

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

std::vector<char*> exec_arguments(std::vector<std::string>& words) {
  std::vector<char*> arguments;
  arguments.reserve(words.size() + 1);
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  return arguments;
}

}  // namespace pulsemill::app
