#include "app/run/flags.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "base/text/number.hpp"
#include "base/text/words.hpp"

namespace pulsemill::app {
namespace {

/// NaN, which fails every comparison, unless the text is a number that is not negative.
double amount(std::string_view text) {
  const double value = parse_number(text).value_or(-1);
  return value >= 0 ? value : std::numeric_limits<double>::quiet_NaN();
}

double seconds_in(std::string_view text) {
  if (std::ranges::count(text, ':') == 2) {
    const std::size_t first = text.find(':'), second = text.rfind(':');
    return 3600 * amount(text.substr(0, first)) + 60 * amount(text.substr(first + 1, second - first - 1)) +
           amount(text.substr(second + 1));
  }
  for (const auto& [unit, seconds] : {std::pair{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}}) {
    if (text.ends_with(unit)) return seconds * amount(text.substr(0, text.size() - 1));
  }
  return amount(text);
}

}  // namespace

SubjectList parse_shard(std::string_view text, const SubjectList& selection) {
  const std::size_t slash = text.find('/');
  const double index = amount(text.substr(0, slash));
  const double count = amount(slash == std::string_view::npos ? "" : text.substr(slash + 1));
  if (!(index >= 1 && index <= count && index == std::floor(index) && count == std::floor(count))) {
    throw std::invalid_argument("--shard is " + quote(text) + "; expected I/N with I from 1 to N, such as 2/8");
  }
  if (count > selection.size()) {
    throw std::invalid_argument("--shard is " + quote(text) + ", but the run has only " +
                                count_text(selection.size(), "subject") + "; use fewer shards");
  }
  return selection.shard(static_cast<std::uint64_t>(index), static_cast<std::uint64_t>(count));
}

double parse_time_limit(std::string_view text) {
  constexpr double for_ever = 1e9;  // and within the range of the clock
  const double seconds = seconds_in(text);
  if (!(seconds > 0)) {
    throw std::invalid_argument("--time-limit is " + quote(text) +
                                "; expected a time above 0, such as 90 (seconds), 30m, 12h or 12:00:00");
  }
  return std::min(seconds, for_ever);
}

}  // namespace pulsemill::app
