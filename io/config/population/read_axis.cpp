#include "io/config/population/read_axis.hpp"

#include <algorithm>
#include <cmath>

#include "io/config/population/fields.hpp"

namespace pulsemill::io {
namespace {

using population::Distribution;

constexpr int max_levels = 1'000'000;

population::Levels read_even_levels(const ConfigNode& axis, Range range) {
  if (axis["distribution"]) {
    axis.fail("a distribution needs a design of the kind random, latin_hypercube or sobol, and cannot be a condition");
  }
  axis.allow_keys({"from", "to", "count"});
  const double from = axis["from"].number(range), to = axis["to"].number(range);
  population::Levels levels(axis["count"].integer(Range::between(2, max_levels)));
  const double last = levels.size() - 1.0;
  for (std::size_t i = 0; i < levels.size(); ++i) levels[i] = from + (to - from) * i / last;
  levels.back() = to;
  return levels;
}

Distribution read_bell(const ConfigNode& axis, Range range, bool logarithmic) {
  const double mean = axis["mean"].number(), sd = axis["sd"].number(Range::positive());
  population::Bounds bounds;
  if (axis["min"]) bounds.min = axis["min"].number(range);
  if (axis["max"]) bounds.max = axis["max"].number(range);
  Distribution result =
      logarithmic ? Distribution::log_normal(mean, sd, bounds) : Distribution::normal(mean, sd, bounds);
  for (const double end : {result.quantile(0), result.quantile(1)}) {
    if (!range.contains(end)) {
      axis.fail("the distribution reaches " + format_number(end, 4) + "; give it a min and a max" + range.text());
    }
  }
  return result;
}

}  // namespace

population::Levels read_levels(const ConfigNode& axis, Range range) {
  population::Levels levels = axis.is_map() ? read_even_levels(axis, range) : axis.numbers(range);
  if (levels.empty()) axis.fail("the axis is empty; expected a number, a list of numbers, or {from, to, count}");
  population::Levels sorted = levels;
  std::ranges::sort(sorted);
  if (const auto twice = std::ranges::adjacent_find(sorted); twice != sorted.end()) {
    axis.fail("the level " + format_number(*twice) + " is there twice; expected different levels");
  }
  return levels;
}

Distribution read_distribution(const ConfigNode& axis, Range range, std::vector<std::string> other_keys) {
  if (!axis.is_map() || axis["count"] || axis["from"]) return Distribution::levels(read_levels(axis, range));
  const std::vector<std::string> names{"uniform", "log_uniform", "triangular", "normal", "log_normal"};
  const std::string& name = names[axis["distribution"].choice(names)];
  std::vector<std::string> keys{"distribution", "min", "max"};
  if (name.ends_with("normal")) keys.insert(keys.begin() + 1, {"mean", "sd"});
  if (name == "triangular") keys.insert(keys.begin() + 2, "mode");
  std::ranges::move(other_keys, std::back_inserter(keys));
  axis.allow_keys(keys);
  return located(axis, [&] {
    if (name.ends_with("normal")) return read_bell(axis, range, name == "log_normal");
    if (name == "triangular") {
      return Distribution::triangular(axis["min"].number(range), axis["mode"].number(), axis["max"].number(range));
    }
    const double min = axis["min"].number(range), max = axis["max"].number(range);
    return name == "uniform" ? Distribution::uniform(min, max) : Distribution::log_uniform(min, max);
  });
}

}  // namespace pulsemill::io
