#include "analysis/central/feet.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/beat/transit.hpp"

namespace pulsemill::analysis::central {

double foot_time(const Beat& wave, double reach) {
  return std::remainder(find_upstroke(wave.open(), 1 / wave.step(), reach).foot(), wave.period);
}

std::ptrdiff_t flow_foot(const Beat& flow) {
  std::vector<double> rises(flow.size());
  std::adjacent_difference(flow.samples.begin(), flow.samples.end(), rises.begin());
  const std::size_t n = std::max_element(rises.begin() + 1, rises.begin() + flow.peak() + 1) - rises.begin();
  return n <= flow.peak() ? std::lround(n - flow[n] / rises[n]) : 0;
}

std::ptrdiff_t shift_to_foot(const Beat& wave, double reach) {
  const double foot = foot_time(wave, reach);
  return std::abs(foot) > 0.04 ? std::lround(foot / wave.step()) : 0;
}

}  // namespace pulsemill::analysis::central
