#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "solver/model/failure.hpp"

/// What the program tells its user: where a fault lies, and which option mends it.
namespace pulsemill {

/// What the user should know of a result that stands all the same.
using Warnings = std::vector<std::string>;

/// Whose text it is.
enum class Author : std::uint8_t {
  user,
  built_in,
  translated,  ///< from another program's format, whose units leave no room for a slip
  stored,      ///< a resolved config: it is read strictly, and all that an earlier release accepted still stands
};

/// Where something was written.
struct Origin {
  std::string file;      ///< for messages: a path, a built-in name, or an option
  std::size_t line = 0;  ///< from 1; 0 if there is none
  Author author = Author::user;

  [[nodiscard]] Origin at_line(std::size_t other) const { return {file, other, author}; }
  [[nodiscard]] bool is_stored() const { return author == Author::stored; }

  /// "model.yaml, line 3".
  [[nodiscard]] std::string text() const { return line == 0 ? file : file + ", line " + std::to_string(line); }
};

/// Something that the user gave is wrong. The message says where, what was found and what was expected.
class InputError : public solver::InvalidInput {
 public:
  explicit InputError(const std::string& message) : InvalidInput(message) {}
  InputError(const Origin& origin, const std::string& message) : InvalidInput(origin.text() + ": " + message) {}
};

/// A map has a key that means nothing there.
class UnknownKey : public InputError {
 public:
  UnknownKey(const std::string& message, Origin where) : InputError(message), origin(std::move(where)) {}

  Origin origin;
};

/// How a message names an option such as `low_pass`, with a value unless that is empty.
using OptionSpelling = std::string (*)(std::string_view name, std::string_view value);

/// "--low-pass", "--polarity upright".
std::string as_flag(std::string_view name, std::string_view value);

/// "`low_pass`", "`polarity='upright'`".
std::string as_keyword(std::string_view name, std::string_view value);

/// A front end that does not take flags calls this once, before any work.
void spell_options(OptionSpelling spelling);

/// An option, as the front end of this process spells it. No stored text may hold one.
std::string option(std::string_view name, std::string_view value = {});

}  // namespace pulsemill
