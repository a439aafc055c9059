#include "measurements/waves/beats/gap_free_span.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"
#include "solver/numerics/interpolation.hpp"

namespace pulsemill::measurements {
namespace {

constexpr std::size_t block_samples = 10'000;

}  // namespace

GapFreeSpan::GapFreeSpan(std::span<const double> times, std::span<const double> values, int time_scale,
                         double longest_step)
    : times_(times),
      values_(values),
      sample_rate_(fine_rate * time_scale),
      longest_step_(longest_step),
      duration_((times.back() - times.front()) * times.size() / (times.size() - 1)),
      size_(std::lround(duration_ * sample_rate_)) {}

std::vector<double> GapFreeSpan::resample(std::size_t first, std::size_t end) const {
  constexpr std::size_t reach = 30;  // knots; one further off moves a spline by less than rounding
  const auto knot_at = [&](std::size_t n) -> std::size_t {
    return std::ranges::lower_bound(times_, time(n)) - times_.begin();
  };
  const std::size_t from = knot_at(first) - std::min(knot_at(first), reach);
  const std::size_t to = std::min(times_.size(), knot_at(end) + reach);
  std::vector<double> knots, levels;
  for (std::size_t k = from; k < to; ++k) {
    const double step = k > from ? times_[k] - times_[k - 1] : 0;
    for (int part = 1, parts = step > longest_step_ ? 8 : 1; part < parts; ++part) {
      knots.push_back(knots.back() + step / parts);
      levels.push_back(std::lerp(values_[k - 1], values_[k], static_cast<double>(part) / parts));
    }
    knots.push_back(times_[k] - times_.front());
    levels.push_back(values_[k]);
  }
  if (to == times_.size()) {
    knots.push_back(duration_);
    levels.push_back(2 * values_[to - 1] - values_[to - 2]);
  }
  const solver::Curve curve = solver::Curve::spline(std::move(knots), levels);
  std::vector<double> samples(end - first);
  for (std::size_t n = first; n < end; ++n) samples[n - first] = curve(n / sample_rate_);
  return samples;
}

std::vector<double> GapFreeSpan::read(std::size_t first, std::size_t count, double cutoff) const {
  if (cutoff == 0) return resample(first, first + count);
  const std::size_t reach = low_pass_reach(cutoff / sample_rate_), from = first - std::min(first, reach);
  const std::vector<double> wider =
      low_pass(resample(from, std::min(size_, first + count + reach)), cutoff / sample_rate_, Ends::held);
  return {&wider[first - from], &wider[first - from] + count};
}

std::vector<double> GapFreeSpan::coarse() const {
  constexpr auto group = static_cast<std::size_t>(fine_rate / coarse_rate);
  constexpr double cutoff = 10;  // Hz
  std::vector<double> means;
  SpanReader reader(*this, 0);
  for (std::size_t first = 0; first + group <= size_; first += group) {
    const std::span<const double> x = reader.read(first, group);
    means.push_back(std::accumulate(x.begin(), x.end(), 0.0) / group);
  }
  return low_pass(means, cutoff / coarse_rate, Ends::held);
}

std::span<const double> SpanReader::read(std::size_t first, std::size_t count) {
  if (first < first_ || first + count > first_ + block_.size()) {
    first_ = first;
    block_ = span_.read(first, std::min(std::max(count, block_samples), span_.size() - first), cutoff_);
  }
  return std::span(block_).subspan(first - first_, count);
}

std::vector<GapFreeSpan> gap_free_spans(const MeasuredWave& wave, int time_scale, std::vector<TimeSpan>* gaps) {
  constexpr double unnoticed = 0.05, bridged = 0.3, shortest = 0.08;  // s
  const double longest_step = std::max(unnoticed / time_scale, 2.5 * usual_step(wave));
  const std::span<const double> times = wave.times, values = wave.values;
  std::vector<GapFreeSpan> spans;
  for (std::size_t first = 0, end = 1; end <= times.size(); ++end) {
    const double step = end < times.size() ? times[end] - times[end - 1] : INFINITY;
    if (step <= longest_step * (1 + 1e-6)) continue;
    if (gaps != nullptr && end < times.size()) gaps->push_back({times[end - 1], times[end]});
    if (step <= bridged / time_scale) continue;
    if (end - first >= 4 && times[end - 1] - times[first] >= shortest / time_scale) {
      spans.emplace_back(times.subspan(first, end - first), values.subspan(first, end - first), time_scale,
                         longest_step * (1 + 1e-6));
    }
    first = end;
  }
  return spans;
}

}  // namespace pulsemill::measurements
