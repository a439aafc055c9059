#include "solver/model/heart.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

namespace pulsemill::solver {

std::function<double(double)> double_hill(double ratio, double rise, double fall) {
  // A table, since a power for each step would cost more than the step.
  constexpr int intervals = 4096;
  const double end = std::pow(1e7, 1 / fall);
  auto table = std::make_shared<std::vector<double>>(intervals + 1);
  for (int n = 0; n < intervals; ++n) {
    const double g1 = std::pow(n * end / intervals / ratio, rise), g2 = std::pow(n * end / intervals, fall);
    (*table)[n] = g1 / ((1 + g1) * (1 + g2));
  }
  const double peak = std::ranges::max(*table);
  for (double& value : *table) value /= peak;
  return [table, scale = intervals / end](double time) {
    const double place = time * scale;
    if (!(place > 0 && place < intervals)) return 0.0;
    const auto n = static_cast<std::size_t>(place);
    return (*table)[n] + (place - n) * ((*table)[n + 1] - (*table)[n]);
  };
}

HeartInstant between(const HeartInstant& first, const HeartInstant& second, double share) {
  const auto part = [&](double HeartInstant::*value) { return first.*value + share * (second.*value - first.*value); };
  return {part(&HeartInstant::volume), part(&HeartInstant::pressure), part(&HeartInstant::flow),
          part(&HeartInstant::drop),   part(&HeartInstant::filling),  part(&HeartInstant::mitral_opening)};
}

HeartInstant HeartBeat::at(double time) const {
  const double place = time / period * instants.size();
  const auto n = static_cast<std::size_t>(place);
  return between(instants[n % instants.size()], instants[(n + 1) % instants.size()], place - n);
}

double HeartBeat::mean_flow() const {
  double sum = 0;
  for (const HeartInstant& instant : instants) sum += instant.flow;
  return sum / instants.size();
}

Ejection ejection_of(const HeartBeat& beat) {
  const std::vector<HeartInstant>& x = beat.instants;
  const std::size_t peak = std::ranges::max_element(x, {}, &HeartInstant::flow) - x.begin();
  const double step = beat.period / x.size(), little = 0.02 * x[peak].flow;
  std::size_t opens = 1, ends = peak;
  while (opens < peak && !(x[opens - 1].drop <= 0 && x[opens].drop > 0)) ++opens;
  while (ends + 2 < x.size() && x[ends + 1].flow > little) ++ends;
  const auto crossing = [&](std::size_t n, double HeartInstant::*value, double level) {
    const double share = (level - x[n].*value) / (x[(n + 1) % x.size()].*value - x[n].*value);
    return (n + (share > 0 ? std::min(share, 1.0) : 0)) * step;
  };
  return {crossing(opens - 1, &HeartInstant::drop, 0), crossing(ends, &HeartInstant::flow, little)};
}

}  // namespace pulsemill::solver
