#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace pulsemill {

/// Stands for the file's name when a config is read from a database. What an earlier release accepted must still be
/// read.
inline constexpr const char* stored_config = "the stored config";

/// Where something was written.
struct Origin {
  std::string file;      ///< a path, a built-in name, or "--set"
  std::size_t line = 0;  ///< from 1; 0 if there is none

  /// "model.yaml, line 3".
  [[nodiscard]] std::string text() const { return line == 0 ? file : file + ", line " + std::to_string(line); }
};

/// What the user should know of a result that stands all the same.
using Warnings = std::vector<std::string>;

/// Something that the user gave is wrong. The message says where, what was found and what was expected.
class InputError : public std::invalid_argument {
 public:
  explicit InputError(const std::string& message) : std::invalid_argument(message) {}
  InputError(const Origin& origin, const std::string& message)
      : std::invalid_argument(origin.text() + ": " + message) {}
};

/// A map has a key that means nothing there.
class UnknownKey : public InputError {
 public:
  UnknownKey(const std::string& message, Origin where) : InputError(message), origin(std::move(where)) {}
  Origin origin;
};

}  // namespace pulsemill
