#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace pulsemill {

inline bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
inline bool is_control(char byte) { return static_cast<unsigned char>(byte) < ' ' || byte == 0x7F; }

/// Without the spaces, tabs, line ends and no-break spaces at either end.
std::string_view trim(std::string_view text);

/// With ASCII letters in lower case.
std::string lower_case(std::string_view text);

/// `from` must not be empty.
std::string replace_all(std::string_view text, std::string_view from, std::string_view to);

/// A name for comparing: lower case, with each run of spaces and punctuation as one "_". "Time (s)" gives "time_s".
std::string fold_name(std::string_view name);

/// A user's text for a message: in single quotes, cut short if long, and without control characters.
std::string quote(std::string_view text);

std::string join(const std::vector<std::string>& words, std::string_view separator = ", ");

/// "4,374".
std::string count_text(std::uint64_t count);

/// "1 subject", "4,374 subjects".
std::string count_text(std::uint64_t count, const std::string& noun);

/// "did you mean 'x'?", if one of these is near.
std::optional<std::string> did_you_mean(std::string_view word, const std::vector<std::string>& known);

/// The end of a message about an unknown word: that question, or else "expected one of a, b".
std::string suggest(std::string_view word, const std::vector<std::string>& known);

/// "a, b and 3 more".
std::string some_of(std::vector<std::string> names, std::size_t most);

/// "0.4 s", "12 s", "3 min 20 s", "2 h 05 min".
std::string duration_text(double seconds);

/// As a word of a shell command.
std::string shell_word(const std::string& text);

/// "512 MB", in powers of 1,000.
std::string size_text(double bytes);

}  // namespace pulsemill
