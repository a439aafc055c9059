#include "io/network/inflow_beats.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/ejections.hpp"

namespace pulsemill::io {

std::string InflowBeats::text() const {
  if (count <= 1) return "";
  return "the inflow holds " + std::to_string(count) + " beats" +
         (is_first_taken ? ", all alike, so only the first is used"
                         : ", which are taken for one long beat, so the heart rate, the stroke volume and the other "
                           "indices are not a heartbeat's; give one beat, or list them under `recording`");
}

InflowBeats find_inflow_beats(solver::Inflow& inflow, bool may_cut) {
  constexpr int instants = 20'000;
  constexpr double alike = 0.005;  // of the range of the flow
  std::vector<double> flow(instants);
  for (int n = 0; n < instants; ++n) flow[n] = inflow.flow(n * inflow.period / instants);
  const auto [lowest, peak] = std::ranges::minmax(flow);
  const double floor = std::max(lowest, 0.0), range = peak - floor;
  if (!(range > 0)) return {};

  InflowBeats beats{.count = analysis::count_ejections(flow, floor)};
  if (beats.count <= 1) return {};

  const double period = inflow.period / beats.count;
  double squares = 0;
  for (int n = 0; n < instants; ++n) {
    squares += std::pow(flow[n] - inflow.flow(std::fmod(n * inflow.period / instants, period)), 2);
  }
  beats.is_first_taken = may_cut && std::sqrt(squares / instants) < alike * range;
  if (beats.is_first_taken) inflow.period = period;
  return beats;
}

}  // namespace pulsemill::io
