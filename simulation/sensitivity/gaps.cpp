#include "simulation/sensitivity/gaps.hpp"

#include <algorithm>
#include <cmath>

namespace pulsemill::simulation::sensitivity {

void GapCounter::Moments::add(double value) {
  const double step = value - mean;
  mean += step / ++count;
  squares += step * (value - mean);
}

double GapCounter::Moments::sd() const { return std::sqrt(squares / count); }

bool GapCounter::add(std::span<const Status> status, std::span<const double> outputs) {
  const auto has_value = [](double output) { return std::isfinite(output); };
  const bool is_whole = std::ranges::all_of(outputs, has_value);
  gaps_.base_points += is_whole ? 1 : 0;
  for (std::size_t i = 0; i < status.size(); ++i) {
    finished_ += status[i] != Status::pending ? 1 : 0;
    gaps_.failed += status[i] == Status::failed ? 1 : 0;
    gaps_.not_found += status[i] == Status::done && !has_value(outputs[i]) ? 1 : 0;
  }
  for (const double output : {outputs.front(), outputs.back()}) {
    if (has_value(output)) all_.add(output);
    if (is_whole) kept_.add(output);
  }
  for (std::size_t i = 0; i < flips_.size(); ++i)
    flips_[i] += has_value(outputs[i + 1]) != has_value(outputs[0]) ? 1 : 0;
  return is_whole;
}

Gaps GapCounter::result(std::uint64_t subjects) const {
  Gaps gaps = gaps_;
  gaps.absent = subjects - finished_;
  if (all_.sd() > 0) {
    gaps.sd_ratio = kept_.sd() / all_.sd();
    gaps.mean_shift = kept_.count > 0 ? (kept_.mean - all_.mean) / all_.sd() : std::nan("");
  }
  // A flip or two are no evidence: a shard or a run may end within a base point.
  if (const auto most = std::ranges::max_element(flips_); *most > 2) gaps.driver = most - flips_.begin();
  return gaps;
}

}  // namespace pulsemill::simulation::sensitivity
