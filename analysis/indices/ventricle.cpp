#include "analysis/indices/ventricle.hpp"

#include <algorithm>
#include <cmath>

#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

struct VentricleSummary {
  double fullest = not_found, emptiest = not_found, peak_pressure = not_found;
  double peak_velocity = not_found, mean_square_velocity = not_found, opens = not_found;
};

VentricleSummary summary_of(const solver::HeartBeat& beat) {
  using solver::HeartInstant;
  const auto [emptiest, fullest] = std::ranges::minmax(beat.instants, {}, &HeartInstant::volume);
  const auto [opens, shuts] = solver::ejection_of(beat);
  const double step = beat.period / beat.instants.size();
  double squares = 0;
  for (std::size_t n = std::lround(opens / step); n * step < shuts; ++n)
    squares += std::pow(beat.instants[n].flow / beat.open_area, 2);
  return {.fullest = fullest.volume,
          .emptiest = emptiest.volume,
          .peak_pressure = std::ranges::max(beat.instants, {}, &HeartInstant::pressure).pressure,
          .peak_velocity = std::ranges::max(beat.instants, {}, &HeartInstant::flow).flow / beat.open_area,
          .mean_square_velocity = squares * step / (shuts - opens),
          .opens = opens};
}

}  // namespace

void add_ventricle(Columns& columns, const solver::HeartBeat* beat) {
  const VentricleSummary found = beat != nullptr ? summary_of(*beat) : VentricleSummary{};
  columns.add("EDV", "ml", "end-diastolic volume: the ventricle's largest", found.fullest / units::ml);
  columns.add("ESV", "ml", "end-systolic volume: the ventricle's smallest", found.emptiest / units::ml);
  columns.add("EF", "%", "ejection fraction", 100 * (1 - found.emptiest / found.fullest));
  columns.add("ventricle_peak_pressure", "mmHg", "highest pressure in the ventricle",
              found.peak_pressure / units::mmhg);
  columns.add("valve_gradient", "mmHg", "mean of 4v^2 over ejection, as by Doppler", 4 * found.mean_square_velocity);
  columns.add("valve_peak_velocity", "m/s", "peak flow over the open aortic valve's area", found.peak_velocity);
  columns.add("valve_opening_time", "ms", "time from the start of contraction until the aortic valve opens",
              found.opens / units::ms);
}

std::vector<solver::Quantity> ventricle_signals() {
  return {{"ventricle_pressure", "mmHg", "pressure in the ventricle, from the start of contraction"},
          {"ventricle_volume", "ml", "volume of the ventricle, from the start of contraction"}};
}

std::vector<float> store_ventricle(std::vector<double> pressure, std::vector<double> volume, const Rates& rates,
                                   bool is_recording, std::size_t samples, WaveStorer& storer) {
  for (double& value : pressure) value /= units::mmhg;
  for (double& value : volume) value /= units::ml;
  std::vector<float> stored(2 * samples);
  storer.store(pressure, rates, is_recording, std::span(stored).first(samples));
  storer.store(volume, rates, is_recording, std::span(stored).last(samples));
  return stored;
}

}  // namespace pulsemill::analysis
