#include "io/files/inputs.hpp"

namespace pulsemill::io {

void Inputs::note(const std::filesystem::path& path) {
  struct stat file {};
  if (current_ != nullptr && stat(path.c_str(), &file) == 0) current_->files_.emplace(file.st_dev, file.st_ino);
}

bool Inputs::include(const std::filesystem::path& path) {
  struct stat file {};
  return current_ != nullptr && stat(path.c_str(), &file) == 0 && current_->files_.contains({file.st_dev, file.st_ino});
}

}  // namespace pulsemill::io
