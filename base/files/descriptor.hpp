#pragma once

#include <filesystem>
#include <string>

namespace pulsemill {

/// Throws std::system_error for `errno`: "cannot <action> <path>: <the system's reason>".
[[noreturn]] void throw_file_error(const std::string& action, const std::filesystem::path& path);

/// Owns a POSIX file descriptor, which child processes do not inherit.
class Descriptor {
 public:
  /// `flags` are those of open(2). Throws std::system_error.
  Descriptor(std::filesystem::path path, int flags);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  [[nodiscard]] int number() const { return number_; }

  /// Returns when all that this machine has written to the file, by any descriptor, is on the disk.
  void sync() const;

  /// On a network file system, drops this machine's copy of the file, so that the next read asks the server.
  void forget_cached_pages() const;

  /// Claims the disk blocks of the whole file, where the file system can.
  void reserve() const;

 private:
  std::filesystem::path path_;
  int number_;
};

}  // namespace pulsemill
