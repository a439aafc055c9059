#include "measurements/waves/beats/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"

namespace pulsemill::measurements {

std::vector<double> low_pass(std::span<const double> x, double cutoff, Ends ends) {
  using std::numbers::pi;
  const int half = low_pass_reach(cutoff);
  std::vector<double> padded(x.size() + 2 * half);
  analysis::copy_around(x, -half, padded);
  if (ends == Ends::held) {
    std::fill_n(padded.begin(), half, x.front());
    std::fill_n(padded.rbegin(), half, x.back());
  }
  std::vector<double> y(x.size());
  double total = 0;
  for (int j = -half; j <= half; ++j) {
    const double phase = 2 * pi * cutoff * j, angle = pi * j / half;
    const double weight =
        (j == 0 ? 1 : std::sin(phase) / phase) * (0.42 + 0.5 * std::cos(angle) + 0.08 * std::cos(2 * angle));
    for (std::size_t n = 0; n < y.size(); ++n) y[n] += weight * padded[n + half + j];
    total += weight;
  }
  for (double& value : y) value /= total;
  return y;
}

double estimate_noise(std::span<const double> x) {
  std::vector<double> sizes;
  for (std::size_t n = 4; n < x.size(); ++n) {
    sizes.push_back(std::abs(x[n] - 4 * x[n - 1] + 6 * x[n - 2] - 4 * x[n - 3] + x[n - 4]));
  }
  // The difference has 70 times the variance, and half of a normal distribution lies within 0.6745 SD.
  return median(std::move(sizes)) / (0.6745 * std::sqrt(70.0));
}

std::vector<double> without_trend(std::span<const double> x, std::size_t reach) {
  std::vector<double> trend(x.size()), sums(x.size() + 1);
  std::ranges::transform(x, trend.begin(), [&](double value) { return value - x.front(); });
  for (int pass = 0; pass < 2; ++pass) {
    std::partial_sum(trend.begin(), trend.end(), sums.begin() + 1);
    for (std::size_t n = 0; n < x.size(); ++n) {
      const std::size_t first = n - std::min(n, reach), end = std::min(x.size(), n + reach + 1);
      trend[n] = (sums[end] - sums[first]) / (end - first);
    }
  }
  for (std::size_t n = 0; n < x.size(); ++n) trend[n] = x[n] - x.front() - trend[n];
  return trend;
}

double level_at(std::span<const double> x, double sample) {
  sample = std::clamp(sample, 0.0, x.size() - 1.0);
  const auto before = static_cast<std::size_t>(sample);
  return x[before] + (sample - before) * (x[std::min(before + 1, x.size() - 1)] - x[before]);
}

double median(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return analysis::not_found;
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

std::vector<double> median_of_each(const std::vector<std::vector<double>>& signals) {
  std::vector<double> medians(signals.front().size()), column(signals.size());
  for (std::size_t n = 0; n < medians.size(); ++n) {
    std::ranges::transform(signals, column.begin(), [n](const std::vector<double>& x) { return x[n]; });
    medians[n] = median(column);
  }
  return medians;
}

}  // namespace pulsemill::measurements
