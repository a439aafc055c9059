#include "analysis/beat/derivative.hpp"

#include <algorithm>
#include <cstddef>

#include "solver/numerics/lanes.hpp"

namespace pulsemill::analysis {

PULSEMILL_VECTORISED void differentiate(std::span<const double> y, double sample_rate, std::span<double> slope) {
  const std::size_t size = y.size();
  const double scale = sample_rate / 10;
  const auto stencil = [scale](double back2, double back1, double ahead1, double ahead2) {
    return scale * (2 * (ahead2 - back2) + (ahead1 - back1));
  };
  for (std::size_t n = 2; n < size - 2; ++n) slope[n] = stencil(y[n - 2], y[n - 1], y[n + 1], y[n + 2]);
  slope[0] = stencil(y[size - 2], y[size - 1], y[1], y[2]);
  slope[1] = stencil(y[size - 1], y[0], y[2], y[3]);
  slope[size - 2] = stencil(y[size - 4], y[size - 3], y[size - 1], y[0]);
  slope[size - 1] = stencil(y[size - 3], y[size - 2], y[0], y[1]);
}

PULSEMILL_VECTORISED void differentiate_broadly(std::span<const double> y, std::span<double> slope) {
  const std::size_t last = y.size() - 5;
  for (std::size_t n = 4; n <= last; ++n) {
    double sum = 0;
    for (int j = 1; j <= 4; ++j) sum += j * (y[n + j] - y[n - j]);
    slope[n] = sum * (1.0 / 60);
  }
  std::ranges::fill(slope.first(4), slope[4]);
  std::ranges::fill(slope.last(4), slope[last]);
}

}  // namespace pulsemill::analysis
