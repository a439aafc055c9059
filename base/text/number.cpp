#include "base/text/number.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "base/text/words.hpp"

namespace pulsemill {

std::optional<double> parse_number(std::string_view text) {
  constexpr std::string_view typeset_minus = "−";
  text = trim(text);
  const bool negative = text.starts_with('-') || text.starts_with(typeset_minus);
  if (text.starts_with(typeset_minus)) {
    text.remove_prefix(typeset_minus.size());
  } else if (negative || text.starts_with('+')) {
    text.remove_prefix(1);
  }
  if (text.empty() || text.front() == '-') return std::nullopt;

  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || !std::isfinite(value)) return std::nullopt;
  return negative && value != 0 ? -value : value;
}

std::string format_number(double value) {
  std::array<char, 32> text{};
  char* const last = text.data() + text.size();
  const bool whole = std::abs(value) < 1e15 && value == std::trunc(value);  // "100000", not "1e+05"
  return {text.data(), whole ? std::to_chars(text.data(), last, value, std::chars_format::fixed).ptr
                             : std::to_chars(text.data(), last, value).ptr};
}

std::string format_number(double value, int digits) {
  std::array<char, 64> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::general, digits).ptr};
}

bool Range::contains(double value) const {
  return (low_excluded ? value > low : value >= low) && (high_excluded ? value < high : value <= high);
}

std::string Range::text() const {
  const bool has_low = std::isfinite(low), has_high = std::isfinite(high);
  if (has_low && has_high && !low_excluded && !high_excluded) {
    return " from " + format_number(low) + " to " + format_number(high);
  }
  std::string words;
  if (has_low) words += (low_excluded ? " above " : " of at least ") + format_number(low);
  if (has_low && has_high) words += " and";
  if (has_high) words += (high_excluded ? " below " : " up to ") + format_number(high);
  return words;
}

std::optional<std::int64_t> whole_number(double value) {
  constexpr double largest_exact = 0x1p53;
  if (value != std::trunc(value) || std::abs(value) >= largest_exact) return std::nullopt;
  return static_cast<std::int64_t>(value);
}

}  // namespace pulsemill
