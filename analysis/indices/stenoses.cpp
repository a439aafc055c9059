#include "analysis/indices/stenoses.hpp"

#include <algorithm>
#include <cmath>
#include <string>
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

/// A stenosis in one segment, or the parts of one in several.
struct Lesion {
  solver::LongStenosis whole;
  std::vector<solver::Location> throats;
  bool starts_reversed = false;  // whether it runs against the segment in which it starts
};

/// By segment and then by position.
std::vector<Lesion> lesions_of(const solver::Network& network) {
  std::vector<Lesion> lesions;
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    std::vector<solver::Stenosis> stenoses = network.segments[i].stenoses;
    std::ranges::sort(stenoses, {}, &solver::Stenosis::start);
    for (const auto& [start, end, area_ratio, part_of] : stenoses) {
      const solver::LongStenosis whole = part_of.value_or(solver::LongStenosis{{i, start}, {i, end}});
      const auto known = std::ranges::find(lesions, whole, &Lesion::whole);
      Lesion& lesion = known != lesions.end() ? *known : lesions.emplace_back(Lesion{whole});
      lesion.throats.push_back({i, (start + end) / 2});
      if (i == whole.start.segment) lesion.starts_reversed = whole.start.fraction != start;
    }
  }
  return lesions;
}

Losses losses(const solver::Network& network, const solver::PeriodicSolution& solution, const Lesion& lesion) {
  const std::size_t samples = solution.beat_samples();
  const auto beat = [samples](const std::vector<double>& x) { return summarise(std::span(x).first(samples)); };
  auto [start, end, length] = lesion.whole;
  double peak_velocity = 0;
  for (const solver::Location& place : lesion.throats) {
    const solver::Wave throat = solution.wave(place);
    if (place.segment == lesion.whole.start.segment && (beat(throat.flow).mean < 0) != lesion.starts_reversed)
      std::swap(start, end);
    for (std::size_t n = 0; n < samples; ++n)
      peak_velocity = std::max(peak_velocity, std::abs(throat.flow[n]) / throat.area[n]);
  }
  const std::vector<double> before = solution.wave(start).pressure, after = solution.wave(end).pressure;
  const auto head = [&](solver::Location at) {
    return solver::hydrostatic_pressure(network.segments[at.segment], network.blood, at.fraction);
  };
  const double column = head(end) - head(start);  // which is no loss
  std::vector<double> drop(samples);
  for (std::size_t n = 0; n < samples; ++n) drop[n] = before[n] - after[n] + column;
  const Summary drops = beat(drop);
  return {drops.mean, drops.max, beat(before).max - beat(after).max + column, peak_velocity};
}

}  // namespace

void add_stenoses(Columns& columns, std::size_t count, const solver::Network& network,
                  const solver::PeriodicSolution* solution) {
  if (count == 0) return;
  const std::vector<Lesion> lesions = lesions_of(network);
  for (std::size_t k = 0; k < count; ++k) {
    const Losses found = solution != nullptr && k < lesions.size() ? losses(network, *solution, lesions[k]) : Losses{};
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
