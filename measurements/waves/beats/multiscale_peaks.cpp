#include "measurements/waves/beats/multiscale_peaks.hpp"

#include <algorithm>

#include "measurements/waves/beats/gap_free_span.hpp"
#include "measurements/waves/beats/smoothing.hpp"

namespace pulsemill::measurements {
namespace {

std::size_t scale_of(std::span<const double> x) {
  constexpr auto widest = static_cast<std::size_t>(1.25 * coarse_rate);  // half a beat at 24 a minute
  std::size_t best = 1, most = 0;
  for (std::size_t k = 1; k <= widest && 2 * k < x.size(); ++k) {
    std::size_t maxima = 0;
    for (std::size_t n = k; n + k < x.size(); ++n) maxima += x[n] > std::max(x[n - k], x[n + k]) ? 1 : 0;
    if (maxima > most) best = k;
    most = std::max(most, maxima);
  }
  return best;
}

bool is_peak(std::span<const double> x, std::size_t n, std::size_t scale) {
  for (std::size_t k = 1; k <= scale; ++k) {
    if ((k <= n && x[n] <= x[n - k]) || (n + k < x.size() && x[n] < x[n + k])) return false;
  }
  return true;
}

}  // namespace

std::vector<Peak> multiscale_peaks(std::span<const double> signal) {
  constexpr auto second = static_cast<std::size_t>(coarse_rate), stride = 5 * second, window = 8 * second;
  const std::vector<double> x = without_trend(signal, second);
  const std::size_t length = std::min(window, x.size());
  std::vector<Peak> peaks;
  for (std::size_t first = 0; first < x.size(); first += stride) {
    const std::size_t start = std::min(first - std::min(first, (window - stride) / 2), x.size() - length);
    const std::size_t scale = scale_of(std::span(x).subspan(start, length));
    for (std::size_t n = first; n < std::min(first + stride, x.size()); ++n) {
      if (is_peak(x, n, scale)) peaks.push_back({n, scale});
    }
  }
  return peaks;
}

}  // namespace pulsemill::measurements
