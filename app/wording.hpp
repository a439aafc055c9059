#pragma once

#include <string>
#include <vector>

#include "io/text/words.hpp"

/// Pieces of messages.
namespace pulsemill::app {

using io::count_text;

/// "a, b and 3 more".
std::string some_of(std::vector<std::string> names, std::size_t most);

/// "0.4 s", "12 s", "3 min 20 s", "2 h 05 min".
std::string duration_text(double seconds);

/// As a word of a shell command.
std::string shell_word(const std::string& text);

}  // namespace pulsemill::app
