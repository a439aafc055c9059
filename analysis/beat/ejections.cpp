#include "analysis/beat/ejections.hpp"

#include <algorithm>
#include <cstddef>

#include <cmath>
#include <vector>

#include "analysis/beat/summary.hpp"

namespace pulsemill::analysis {

int count_ejections(std::span<const double> flow, double floor) {
  constexpr double falls_to = 0.2, rises_to = 0.6;
  const std::size_t peak = std::ranges::max_element(flow) - flow.begin();
  const double height = flow[peak] - floor;
  int count = 0;
  bool is_ejecting = true;
  for (std::size_t n = 1; n <= flow.size(); ++n) {
    const bool was_ejecting = is_ejecting;
    is_ejecting = flow[(peak + n) % flow.size()] - floor > (was_ejecting ? falls_to : rises_to) * height;
    if (is_ejecting && !was_ejecting) ++count;
  }
  return count;
}

Ejection find_ejection(std::span<const double> flow, double direction) {
  thread_local std::vector<double> inflow;
  inflow.resize(flow.size());
  std::ranges::transform(flow, inflow.begin(), [direction](double q) { return direction * q; });
  const Summary summary = summarise(inflow);
  if (!(summary.range() > 1e-3 * std::abs(summary.mean)) || count_ejections(inflow, summary.mean) != 1) return {};

  const std::ptrdiff_t size = std::ssize(inflow);
  std::ptrdiff_t first = sample_of(inflow, summary.max), end = first;
  const auto at = [&](std::ptrdiff_t n) { return inflow[(n + 2 * size) % size]; };
  while (at(first - 1) > summary.mean) --first;
  while (at(end) > summary.mean) ++end;
  Ejection ejection{static_cast<double>(first), static_cast<double>(end - first)};

  constexpr double longest_share = 0.45;  // of the period; a sine has half, and its waves have no foot
  if (ejection.length > longest_share * size) return ejection;
  while (at(first - 1) < at(first) - 1e-3 * summary.range()) --first;
  ejection.foot = first;
  return ejection;
}

UpstrokeWindow Ejection::upstroke_after(double travel) const {
  if (length == 0) return {};
  const double earliest = travel / 2 + (foot ? *foot - length / 10 : start - length / 2);
  return {earliest, start + travel + 0.75 * length - earliest, foot.has_value()};
}

}  // namespace pulsemill::analysis
