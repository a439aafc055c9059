#include "analysis/beat/ppg.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/summary.hpp"
#include "solver/numerics/instruction_set.hpp"

namespace pulsemill::analysis {
namespace {

/// Fills in the volume, in m³/s × samples, and returns the change below which it is only the solver's error.
double sum_volume(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                  std::span<double> volume) {
  // Q − Q_out = gain·Q − conductance·(P − P_out)
  const Summary q = summarise(flow);
  const double outflow_pressure = bed.outflow_pressure;
  const double gain = bed.direction * (bed.windkessel ? bed.windkessel->gain : 1);
  const double conductance = bed.windkessel ? bed.windkessel->conductance
                                            : bed.direction * q.mean / (summarise(pressure).mean - outflow_pressure);
  double sum = 0;
  for (std::size_t n = 0; n < volume.size(); ++n) {
    sum += gain * flow[n] - conductance * (pressure[n] - outflow_pressure);
    volume[n] = sum;
  }
  return 1e-3 * std::max(q.max, -q.min);
}

}  // namespace

void scale_to_unit(std::span<double> x, Summary summary, double noise) {
  solver::vectorised([&] {
    const double scale = summary.range() > noise ? 1 / summary.range() : not_found;
    for (double& value : x) value = (value - summary.min) * scale;
  });
}

void ppg_of_recording(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                      std::span<double> ppg) {
  const double noise = sum_volume(pressure, flow, bed, ppg);
  scale_to_unit(ppg, summarise(ppg), noise);
}

std::size_t ppg_of_beat(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                        std::span<double> ppg, double ejection) {
  thread_local std::vector<double> volume;
  volume.resize(ppg.size());
  const double noise = sum_volume(pressure, flow, bed, volume);
  if (const std::size_t last = volume.size() - 1; bed.windkessel && last > 0) {
    // The step from the end to the start becomes the mean of the steps beside it.
    const double step = (volume[1] - volume[0] + volume[last] - volume[last - 1]) / 2;
    add_ramp(volume, volume[0] - volume[last] - step);
  }
  const Summary summary = summarise(volume);
  const std::size_t lowest = foot_minimum(volume, summary.min, ejection);
  copy_around(volume, lowest, ppg);
  scale_to_unit(ppg, summary, noise);
  return lowest;
}

}  // namespace pulsemill::analysis
