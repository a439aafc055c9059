#include "io/config/population/read_priors.hpp"

#include <cmath>

#include "io/config/population/read_axis.hpp"

namespace pulsemill::io {
namespace {

std::function<double(double)> read_prior(const ConfigNode& node) {
  if (!node.is_map() || !(node["log_sd"] || node["distribution"])) {
    node.expected("a prior, such as {log_sd: 0.2} or {distribution: uniform, min: 25, max: 75}");
  }
  if (node["distribution"]) {
    return [quantile = read_distribution(node, {}, {"range", "nearest_for"}).quantile](double z) {
      return quantile(population::normal_share_below(z));
    };
  }
  node.allow_keys({"log_sd", "median", "range"});
  return [median = node["median"].number_or(1, Range::positive()),
          sd = node["log_sd"].number(Range::positive_up_to(10))](double z) { return median * std::exp(sd * z); };
}

}  // namespace

std::vector<Prior> read_priors(const ConfigNode& section) {
  std::vector<Prior> priors;
  for (const auto& [name, node] : section.entries()) {
    const auto at = read_prior(node);
    priors.push_back({name, node, at, read_range(node["range"])});
    if (node["nearest_for"]) priors.back().nearest_for = read_range(node["nearest_for"]);
  }
  return priors;
}

Range read_range(const ConfigNode& list) {
  if (!list) return {};
  const std::vector<double> ends = list.numbers();
  if (ends.size() != 2 || !(ends[0] < ends[1])) list.expected("[lowest, highest]");
  return Range::between(ends[0], ends[1]);
}

}  // namespace pulsemill::io
