#include "base/text/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <boost/algorithm/string/replace.hpp>
#include <cctype>
#include <cmath>
#include <locale>
#include <numeric>
#include <utility>

namespace pulsemill {
namespace {

bool continues_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U; }

/// The Damerau–Levenshtein distance, in which two letters that have changed places count as one edit.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1), above, before;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 0; i < a.size(); ++i) {
    before = std::exchange(above, row);
    ++row[0];
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (a[i] == b[j - 1] ? 0 : 1)});
      if (i > 0 && j > 1 && a[i] == b[j - 2] && a[i - 1] == b[j - 1]) row[j] = std::min(row[j], before[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string_view trim(std::string_view text) {
  // The last four: the no-break space, its narrow form, the zero-width space and a stray byte-order mark.
  static constexpr std::array<std::string_view, 8> spaces{" ",      "\t",     "\n",     "\r",
                                                          "\u00A0", "\u202F", "\u200B", "\uFEFF"};
  const auto visible = [](char byte) { return byte > ' ' && byte < 0x7F; };
  while (!text.empty() && !(visible(text.front()) && visible(text.back()))) {
    const std::size_t before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
    if (text.size() == before) break;
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  static const auto& ascii = std::use_facet<std::ctype<char>>(std::locale::classic());
  ascii.tolower(lower.data(), lower.data() + lower.size());
  return lower;
}

std::string replace_all(std::string_view text, std::string_view from, std::string_view to) {
  return boost::replace_all_copy(std::string(text), from, to);
}

std::string fold_name(std::string_view name) {
  std::string plain = lower_case(trim(name));
  for (const auto& [from, to] : {std::pair{"²", "2"},
                                 {"³", "3"},
                                 {"⁴", "4"},
                                 {"₂", "2"},
                                 {"⁵", "5"},
                                 {"\u00B5", "u"},
                                 {"\u03BC", "u"},
                                 {"^", ""},
                                 {"·", " "},
                                 {"\u00A0", " "}}) {
    if (plain.find(from) != std::string::npos) plain = replace_all(plain, from, to);
  }
  std::string folded;
  for (const char byte : plain) {
    if (is_digit(byte) || (byte >= 'a' && byte <= 'z') || static_cast<unsigned char>(byte) >= 0x80) {
      folded += byte;
    } else if (!folded.empty() && folded.back() != '_') {
      folded += '_';
    }
  }
  if (folded.ends_with('_')) folded.pop_back();
  return folded;
}

std::string quote(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 80);
  while (length > 0 && length < text.size() && continues_character(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::replace_if(shown.begin(), shown.end(), is_control, ' ');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string join(const std::vector<std::string>& words, std::string_view separator) {
  return fmt::format("{}", fmt::join(words, separator));
}

std::string count_text(std::uint64_t count) { return fmt::format("{}", fmt::group_digits(count)); }

std::string count_text(std::uint64_t count, const std::string& noun) {
  return count_text(count) + " " + noun + (count == 1 ? "" : "s");
}

std::optional<std::string> did_you_mean(std::string_view word, const std::vector<std::string>& known) {
  constexpr std::size_t longest_compared = 100;
  const std::string typed = fold_name(word.substr(0, longest_compared));
  const std::string* nearest = nullptr;
  std::size_t least = std::max<std::size_t>(typed.size() > 3 ? 2 : 1, typed.size() / 3) + 1;
  for (const std::string& option : known) {
    const std::string folded = fold_name(option.substr(0, longest_compared));
    const bool lacks_only_the_unit = folded.starts_with(typed + "_");
    const std::size_t distance = lacks_only_the_unit ? 1 : edit_distance(typed, folded);
    if (distance < least) {
      least = distance;
      nearest = &option;
    }
  }
  if (nearest == nullptr) return std::nullopt;
  return "did you mean " + quote(*nearest) + "?";
}

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
  if (known.empty()) return "expected none here";
  return did_you_mean(word, known).value_or("expected one of " + some_of(known, 24));
}

std::string some_of(std::vector<std::string> names, std::size_t most) {
  if (names.size() <= most) return join(names);
  const std::size_t others = names.size() - most;
  names.resize(most);
  return join(names) + " and " + count_text(others) + " more";
}

std::string duration_text(double seconds) {
  if (seconds < 9.95) return fmt::format("{:.1f} s", seconds);
  const long long whole = std::llround(seconds);
  if (whole < 60) return fmt::format("{} s", whole);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole % 3600 / 60);
}

std::string shell_word(const std::string& text) {
  const auto plain = [](unsigned char c) {
    return std::isalnum(c) != 0 || std::string_view("_-+=.,/:@%").find(static_cast<char>(c)) != std::string_view::npos;
  };
  if (!text.empty() && std::ranges::all_of(text, plain)) return text;
  return "'" + replace_all(text, "'", "'\\''") + "'";
}

std::string size_text(double bytes) {
  constexpr std::array units{"B", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < units.size(); ++unit) bytes /= 1000;
  return fmt::format("{:.{}f} {}", bytes, unit > 0 && bytes < 9.95 ? 1 : 0, units[unit]);
}

}  // namespace pulsemill
