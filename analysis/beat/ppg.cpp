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
/// `rate_at(n)` gives Q − Q_out = gain·Q − conductance·(P − P_out) at a sample.
double sum_volume(std::span<const double> pressure, std::span<const double> flow, const Bed& bed, const Summary& q,
                  auto rate_at, std::span<double> volume) {
  const double outflow_pressure = bed.outflow_pressure, direction = bed.direction;
  double sum = 0;
  for (std::size_t n = 0; n < volume.size(); ++n) {
    const solver::VolumeRate rate = rate_at(n);
    sum += direction * rate.gain * flow[n] - rate.conductance * (pressure[n] - outflow_pressure);
    volume[n] = sum;
  }
  return 1e-3 * std::max(q.max, -q.min);
}

/// The same for a bed that does not change.
double sum_volume(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                  std::span<double> volume) {
  const Summary q = summarise(flow);
  const solver::VolumeRate rate =
      bed.windkessel
          ? *bed.windkessel
          : solver::VolumeRate{1, bed.direction * q.mean / (summarise(pressure).mean - bed.outflow_pressure)};
  return sum_volume(
      pressure, flow, bed, q, [rate](std::size_t) { return rate; }, volume);
}

/// For each sample, 1/R that balances the flow over the beats round its own.
std::vector<double> balancing_conductances(std::span<const double> pressure, std::span<const double> flow,
                                           const Bed& bed, const solver::Protocol& protocol, double rate) {
  constexpr std::size_t reach = 2;  // beats
  std::vector<std::size_t> starts{0};
  double time = 0;
  for (const solver::Inflow& beat : protocol.beats)
    starts.push_back(std::min<std::size_t>(std::lround((time += beat.period) * rate), flow.size()));
  starts.back() = flow.size();
  const std::size_t whole = protocol.whole_beats();
  std::vector<double> conductances;
  for (std::size_t k = 0; k < protocol.beats.size(); ++k) {
    const std::size_t first = starts[k - std::min(k, reach)], count = starts[std::min(k + reach + 1, whole)] - first;
    conductances.resize(starts[k + 1], bed.direction * summarise(flow.subspan(first, count)).mean /
                                           (summarise(pressure.subspan(first, count)).mean - bed.outflow_pressure));
  }
  return conductances;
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

void ppg_under_change(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                      const solver::Network& network, const solver::Protocol& protocol, double rate,
                      std::span<double> ppg) {
  const auto change = std::ranges::find(protocol.outlet_changes, bed.outlet, &solver::OutletChange::outlet);
  const bool is_constant = change == protocol.outlet_changes.end();
  if (bed.windkessel && !is_constant && std::ranges::min(change->resistances, {}, &solver::Resistances::r2).r2 == 0) {
    std::ranges::fill(ppg, not_found);  // such a bed holds no blood
    return;
  }
  const std::vector<double> conductances =
      bed.windkessel ? std::vector<double>() : balancing_conductances(pressure, flow, bed, protocol, rate);
  const auto rate_at = [&](std::size_t n) -> solver::VolumeRate {
    if (!bed.windkessel) return {1, conductances[n]};
    if (is_constant) return *bed.windkessel;
    return volume_rate(with_resistances(network.outlets[bed.outlet], change->at(n / rate))).value_or(*bed.windkessel);
  };
  const double noise = sum_volume(pressure, flow, bed, summarise(flow), rate_at, ppg);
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
