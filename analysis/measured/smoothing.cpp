#include "analysis/measured/smoothing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::analysis {

std::vector<double> low_pass(std::span<const double> x, double cutoff, Ends ends) {
  using std::numbers::pi;
  const int half = static_cast<int>(std::ceil(2 / cutoff));
  std::vector<double> padded(x.size() + 2 * half);
  copy_around(x, -half, padded);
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

std::vector<double> resample(std::vector<double> times, std::vector<double> values, double sample_rate) {
  const std::size_t last = times.size() - 1;
  const double start = times[0], end = times[last] + (times[last] - start) / last;
  values.push_back(2 * values[last] - values[last - 1]);
  times.push_back(end);
  const solver::Curve curve = solver::Curve::spline(std::move(times), values);
  std::vector<double> samples(std::lround((end - start) * sample_rate));
  for (std::size_t n = 0; n < samples.size(); ++n) samples[n] = curve(start + n / sample_rate);
  return samples;
}

double median(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return not_found;
  std::ranges::sort(values);
  return std::midpoint(values[(values.size() - 1) / 2], values[values.size() / 2]);
}

}  // namespace pulsemill::analysis
