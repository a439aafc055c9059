#include "analysis/beat/beat_labels.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/ejections.hpp"

namespace pulsemill::analysis {
namespace {

// Shares of the usual period, from the usual foot.
constexpr double earliest_foot = -0.06, latest_upstroke = 0.2, latest_peak = 0.5;

bool ejects(const solver::Inflow& beat) {
  constexpr int instants = 256;
  for (int n = 0; n < instants; ++n) {
    const double time = (n + 0.5) * beat.period / instants;
    if (beat.flow(time) != 0 ||
        std::ranges::any_of(beat.port_waves, [&](const auto& wave) { return wave(time) != wave(0); }))
      return true;
  }
  return false;
}

/// The time by which a beat's upstroke is over and its notch has not begun, s after its foot. Infinite if unknown.
double latest_rise(const solver::Inflow& beat) {
  std::array<double, 64> flow{};
  for (std::size_t n = 0; n < flow.size(); ++n) flow[n] = beat.flow(n * beat.period / flow.size());
  const Ejection ejection = find_ejection(flow);
  const bool is_whole = ejection.length > 0 && ejection.start + ejection.length < 0.75 * flow.size();
  return is_whole ? 0.75 * ejection.length * beat.period / flow.size() : HUGE_VAL;
}

/// The sample in [first, end) at which the 5-sample mean rises fastest; `end` if it never rises.
std::size_t steepest_rise(std::span<const double> x, std::size_t first, std::size_t end) {
  std::size_t steepest = end;
  double most = 0;
  for (std::size_t n = std::max(first, rise_behind); n < end && n + rise_ahead < x.size(); ++n) {
    if (const double rise = smoothed_rise(x, n); rise > most) {
      most = rise;
      steepest = n;
    }
  }
  return steepest;
}

}  // namespace

std::vector<BeatLabel> label_beats(std::span<const double> pressure, double rate, const solver::Protocol& protocol,
                                   const UsualBeat& usual) {
  const bool knows_delay = !std::isnan(usual.onset);
  const double delay = !knows_delay ? 0 : usual.onset - (usual.onset > 0.875 * usual.period ? usual.period : 0);
  const auto sample_at = [&](double start, double share) -> std::size_t {
    return std::max(0L, std::lround((start + delay + share * usual.period) * rate));
  };

  std::vector<BeatLabel> labels(protocol.beats.size());
  std::size_t last_peak = 0;
  double next_start = 0;
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const double start = std::exchange(next_start, next_start + protocol.beats[k].period);
    const std::size_t first = sample_at(start, earliest_foot);
    const std::size_t end =
        k + 1 < labels.size() ? std::min(sample_at(next_start, earliest_foot), pressure.size()) : pressure.size();
    const std::size_t rise_end = knows_delay ? sample_at(start, latest_upstroke) : end;
    if (first >= end || rise_end > pressure.size() || !ejects(protocol.beats[k])) continue;
    const double share = std::min(latest_upstroke, latest_rise(protocol.beats[k]) / usual.period);
    const std::size_t before_notch = knows_delay ? std::min(sample_at(start, share), end) : end;
    const std::size_t steepest = steepest_rise(pressure, first, before_notch);
    if (steepest == before_notch) continue;

    const std::size_t peak = steepest + highest_sample(pressure.subspan(steepest, end - steepest));
    labels[k].onset = (first + onset_before(pressure.subspan(first), steepest - first, pressure[peak])) / rate;
    labels[k].diastolic = summarise(pressure.subspan(last_peak, peak + 1 - last_peak)).min;
    if (sample_at(start, latest_peak) <= pressure.size() && peak + 1 < pressure.size())
      labels[k].systolic = pressure[peak];
    last_peak = peak;
  }
  return labels;
}

}  // namespace pulsemill::analysis
