#include "analysis/indices/arrival.hpp"

#include <algorithm>
#include <cmath>

#include "solver/model/units.hpp"

namespace pulsemill::analysis {

RWave r_wave_of(double lead, const solver::HeartBeat* ventricle, const Ejection& ejection, std::size_t samples,
                double rate) {
  if (ventricle != nullptr) {
    const auto [opens, shuts] = solver::ejection_of(*ventricle);
    return {-lead, lead + opens};
  }
  constexpr double uncertain = 2;  // samples; most inflows eject from their very start
  const double start = std::remainder(ejection.foot.value_or(0), samples);
  return {(std::abs(start) > uncertain ? start / rate : 0) - lead, lead};
}

void add_r_wave(Columns& columns, const RWave& r_wave) {
  columns.add("R_wave_time", "s", "time of the R wave after the start of the inflow", r_wave.time);
  columns.add("PEP", "ms", "pre-ejection period, from the R wave to the start of ejection",
              r_wave.pre_ejection / units::ms);
}

double arrival_time(double foot, const RWave& r_wave, double period) {
  const double middle = r_wave.pre_ejection + 0.375 * period;  // a foot may lie an eighth of a beat before ejection
  const double arrival = middle + std::remainder(foot - r_wave.time - middle, period);
  return arrival >= r_wave.pre_ejection - earliest_arrival ? arrival : not_found;
}

std::size_t place_of_ppg(std::span<const FilteredSignal> filtered) {
  return std::ranges::find(filtered, true, &FilteredSignal::is_ppg) - filtered.begin();
}

const std::set<std::string>& arrival_names() {
  static const std::set<std::string> names{"R_wave_time",    "PEP",           "PAT",      "beat_R_wave_time",
                                           "beat_ppg_onset", "beat_ppg_peak", "beat_PAT", "beat_kind"};
  return names;
}

}  // namespace pulsemill::analysis
