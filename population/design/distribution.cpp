#include "population/design/distribution.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "base/text/messages.hpp"

namespace pulsemill::population {
namespace {

void require_rising(double min, double max) {
  if (!(min < max)) throw InputError("min must be below max");
}

/// The same distribution for exp(value).
Distribution exponential_of(Distribution logarithm) {
  for (double& value : logarithm.stated) value = std::exp(value);
  return {[quantile = logarithm.quantile](double u) { return std::exp(quantile(u)); }, logarithm.stated};
}

/// Takes back the rounding of log and exp at the bounds.
Distribution clamped(Distribution inner, const Bounds& bounds) {
  const auto clamp = [bounds](double x) {
    return std::clamp(x, bounds.min.value_or(0), bounds.max.value_or(HUGE_VAL));
  };
  for (double& value : inner.stated) value = clamp(value);
  return {[clamp, quantile = inner.quantile](double u) { return clamp(quantile(u)); }, inner.stated};
}

}  // namespace

double normal_share_below(double z) { return 0.5 * std::erfc(-z / std::numbers::sqrt2); }

double normal_quantile(double u) {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * u, InDoubles());
}

std::vector<double> Distribution::probed(bool tails) const {
  constexpr int steps = 16;
  std::vector<double> values = stated;
  if (!tails || discrete) return values;
  for (int step = 0; step <= steps; ++step) values.push_back(quantile(1.0 * step / steps));
  return values;
}

Distribution Distribution::levels(const std::vector<double>& values) {
  if (values.empty()) throw InputError("there are no levels");
  return {[values](double u) { return values[std::min<std::size_t>(u * values.size(), values.size() - 1)]; }, values,
          true};
}

Distribution Distribution::uniform(double min, double max) {
  require_rising(min, max);
  return {[=](double u) { return std::lerp(min, max, u); }, {min, max}};
}

Distribution Distribution::log_uniform(double min, double max) {
  if (!(min > 0)) throw InputError("min must be above 0");
  require_rising(min, max);
  return clamped(exponential_of(uniform(std::log(min), std::log(max))), {min, max});
}

Distribution Distribution::triangular(double min, double mode, double max) {
  require_rising(min, max);
  if (mode < min || mode > max) throw InputError("mode must lie from min to max");
  const double width = max - min, below = (mode - min) / width;
  return {[=](double u) {
            return u < below ? min + width * std::sqrt(u * below) : max - width * std::sqrt((1 - u) * (1 - below));
          },
          {min, mode, max}};
}

Distribution Distribution::normal(double mean, double sd, const Bounds& bounds) {
  const double min = bounds.min.value_or(mean - normal_reach * sd), max = bounds.max.value_or(mean + normal_reach * sd);
  if (bounds.min && bounds.max) require_rising(min, max);
  const double first = normal_share_below((min - mean) / sd), last = normal_share_below((max - mean) / sd);
  if (!(last - first > 1e-9)) throw InputError("the bounds lie too far from the mean, or too close together");

  Distribution result{[=](double u) {
                        const double share = std::clamp(std::lerp(first, last, u), 0x1p-53, 1 - 0x1p-53);
                        return std::clamp(mean + sd * normal_quantile(share), min, max);
                      },
                      {std::clamp(mean, min, max)}};
  if (bounds.min) result.stated.push_back(min);
  if (bounds.max) result.stated.push_back(max);
  return result;
}

Distribution Distribution::log_normal(double mean, double sd, const Bounds& bounds) {
  if (!(mean > 0 && bounds.min.value_or(1) > 0 && bounds.max.value_or(1) > 0)) {
    throw InputError("mean, min and max must be above 0");
  }
  Bounds logarithms;
  if (bounds.min) logarithms.min = std::log(*bounds.min);
  if (bounds.max) logarithms.max = std::log(*bounds.max);
  const double variance = std::log1p(sd * sd / (mean * mean));
  return clamped(exponential_of(normal(std::log(mean) - variance / 2, std::sqrt(variance), logarithms)), bounds);
}

}  // namespace pulsemill::population
