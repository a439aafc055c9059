#include "analysis/indices/stenoses.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

struct Losses {
  double mean_drop = not_found, peak_drop = not_found, systolic_drop = not_found;  // Pa
  double peak_velocity = not_found;                                                // m/s
};

Losses losses(const solver::PeriodicSolution& solution, std::size_t segment, double start, double end) {
  const std::size_t samples = solution.beat_samples();
  const auto beat = [samples](const std::vector<double>& x) { return summarise(std::span(x).first(samples)); };
  const solver::Wave throat = solution.wave({segment, (start + end) / 2});
  if (beat(throat.flow).mean < 0) std::swap(start, end);
  const std::vector<double> before = solution.wave({segment, start}).pressure;
  const std::vector<double> after = solution.wave({segment, end}).pressure;
  std::vector<double> drop(samples), speed(samples);
  for (std::size_t n = 0; n < samples; ++n) {
    drop[n] = before[n] - after[n];
    speed[n] = std::abs(throat.flow[n]) / throat.area[n];
  }
  const Summary drops = beat(drop);
  return {drops.mean, drops.max, beat(before).max - beat(after).max, beat(speed).max};
}

}  // namespace

void add_stenoses(Columns& columns, std::size_t count, const solver::Network& network,
                  const solver::PeriodicSolution* solution) {
  if (count == 0) return;
  std::vector<std::tuple<std::size_t, double, double>> places;
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    for (const solver::Stenosis& stenosis : network.segments[i].stenoses) {
      places.emplace_back(i, stenosis.start, stenosis.end);
    }
  }
  std::ranges::sort(places);
  for (std::size_t k = 0; k < count; ++k) {
    Losses found;
    if (solution != nullptr && k < places.size()) {
      const auto [segment, start, end] = places[k];
      found = losses(*solution, segment, start, end);
    }
    const std::string number = std::to_string(k + 1);
    const auto add = [&](const char* name, const char* units, const char* meaning, double value) {
      columns.add({"stenosis_", number, name}, units, {meaning, " stenosis ", number}, value);
    };
    add("_mean_drop", "mmHg", "mean drop of pressure across", found.mean_drop / units::mmhg);
    add("_peak_drop", "mmHg", "largest instantaneous drop of pressure across", found.peak_drop / units::mmhg);
    add("_systolic_drop", "mmHg", "peak-to-peak drop of pressure across", found.systolic_drop / units::mmhg);
    add("_peak_velocity", "m/s", "peak velocity in the throat of", found.peak_velocity);
  }
}

}  // namespace pulsemill::analysis
