#include "measurements/central/patient/beat.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace pulsemill::measurements::central {

Beat Beat::closed(double period, std::vector<double> open_samples) {
  open_samples.push_back(open_samples.front());
  return {period, std::move(open_samples)};
}

std::size_t Beat::index(double time) const { return std::lround(std::clamp(time, 0.0, period) / step()); }

double Beat::min() const { return std::ranges::min(samples); }
double Beat::max() const { return std::ranges::max(samples); }
double Beat::mean() const { return std::accumulate(samples.begin(), samples.end(), 0.0) / size(); }
std::size_t Beat::peak() const { return std::ranges::max_element(samples) - samples.begin(); }

double Beat::integral(std::size_t first, std::size_t last) const {
  double sum = 0;
  for (std::size_t n = first; n < last; ++n) sum += samples[n] + samples[n + 1];
  return sum * step() / 2;
}

solver::Curve Beat::spline() const {
  std::vector<double> times(size());
  for (std::size_t n = 0; n < size(); ++n) times[n] = time(n);
  return solver::Curve::spline(std::move(times), samples);
}

Beat Beat::rotated(std::ptrdiff_t shift) const {
  const std::ptrdiff_t count = std::ssize(samples) - 1;
  const std::ptrdiff_t first = (shift % count + count) % count;
  if (first == 0) return *this;
  std::vector<double> turned(count);
  std::rotate_copy(samples.begin(), samples.begin() + first, samples.end() - 1, turned.begin());
  return closed(period, std::move(turned));
}

std::pair<Beat, Beat> on_same_samples(Beat first, Beat second) {
  if (first.size() != second.size()) {
    Beat& coarse = first.size() < second.size() ? first : second;
    const solver::Curve curve = coarse.spline();
    coarse.samples.resize(std::max(first.size(), second.size()));
    for (std::size_t n = 0; n < coarse.size(); ++n) coarse.samples[n] = curve(coarse.time(n));
  }
  return {std::move(first), std::move(second)};
}

}  // namespace pulsemill::measurements::central
