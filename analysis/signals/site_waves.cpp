#include "analysis/signals/site_waves.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/beat/cutting.hpp"
#include "solver/model/units.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

/// Fills in the velocity, and turns the pressure from Pa to mmHg.
void convert(SiteWaves& site) {
  solver::vectorised([&] {
    for (std::size_t n = 0; n < site.flow.size(); ++n) site.velocity[n] = site.flow[n] / site.area[n];
    for (double& pressure : site.pressure) pressure *= 1 / units::mmhg;
  });
}

void cut_beat(const solver::PeriodicSolution& solution, const solver::Wave& wave, std::size_t onset,
              const std::optional<Bed>& bed, double ejection, SiteWaves& site) {
  const std::size_t samples = solution.beat_samples();
  site.period = wave.pressure.size() == samples ? samples : solution.period() * solution.sample_rate();
  for (auto* signal : {&site.pressure, &site.flow, &site.area, &site.velocity, &site.ppg}) signal->resize(samples);
  site.onset = onset;
  site.ejection = ejection;
  copy_around(wave.pressure, onset, site.pressure);
  copy_around(wave.flow, onset, site.flow);
  copy_around(wave.area, onset, site.area);
  if (bed)
    site.ppg_onset = std::fmod(onset + ppg_of_beat(site.pressure, site.flow, *bed, site.ppg, ejection), site.period);
  convert(site);
}

}  // namespace

bool in_stenosis(const solver::Segment& segment, double fraction) {
  return std::ranges::any_of(segment.stenoses, [&](const solver::Stenosis& stenosis) {
    return stenosis.area_ratio < 1 && stenosis.start <= fraction && fraction <= stenosis.end;
  });
}

Medium Medium::at(const solver::Network& network, solver::Location where, double direction, double rate) {
  const solver::Segment& segment = network.segments[where.segment];
  // At a stenosis's very ends the solver gives the vessel's own area, which is then the healthy one as well.
  return {&segment, segment.wall(where.fraction), network.blood, in_stenosis(segment, where.fraction), direction, rate};
}

void take_beat_from_inflow(const solver::PeriodicSolution& solution, solver::Location where, SiteWaves& site) {
  cut_beat(solution, solution.wave(where), /*onset=*/0, std::nullopt, /*ejection=*/0, site);
}

void take_beat(const solver::PeriodicSolution& solution, const solver::Wave& wave, const std::optional<Bed>& bed,
               SiteWaves& site, UpstrokeWindow upstroke, double ejection) {
  cut_beat(solution, wave, find_onset(wave.pressure, solution.beat_samples(), upstroke), bed, ejection, site);
}

void retake_beat(const solver::PeriodicSolution& solution, solver::Location where, const std::optional<Bed>& bed,
                 std::size_t onset, double ppg_onset, SiteWaves& site) {
  cut_beat(solution, solution.wave(where), onset, bed, /*ejection=*/0, site);
  if (!bed) return;
  const std::vector<double> from_minimum = site.ppg;
  copy_around(from_minimum, std::lround(std::remainder(ppg_onset - site.ppg_onset, site.period)), site.ppg);
  site.ppg_onset = ppg_onset;
}

void take_recording(solver::Wave wave, std::vector<double> ppg, SiteWaves& site) {
  site.pressure = std::move(wave.pressure);
  site.flow = std::move(wave.flow);
  site.area = std::move(wave.area);
  site.velocity.resize(site.flow.size());
  site.ppg = std::move(ppg);
  site.onset = 0;
  site.ppg_onset = 0;
  convert(site);
}

void find_points(SiteWaves& site, const Rates& rates, bool of_pressure, bool of_ppg) {
  site.pressure_pulse.points = site.ppg_pulse.points = {};
  if (of_pressure) analyse_pulse(site.pressure, rates.analysed, site.pressure_pulse, rates.time_scale, site.ejection);
  if (!of_ppg) return;
  thread_local std::vector<double> squared;
  squared.resize(site.ppg.size());
  std::ranges::transform(site.ppg, squared.begin(), [](double x) { return x * x; });
  analyse_pulse(squared, rates.analysed, site.ppg_pulse, rates.time_scale, site.ejection);
}

}  // namespace pulsemill::analysis
