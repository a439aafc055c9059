#include "analysis/measured/measured_wave.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>
#include <stdexcept>

#include "analysis/beat/cutting.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "analysis/measured/beats.hpp"
#include "analysis/measured/smoothing.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

constexpr double rate = 500;              // Hz: the rules for the points were made for it
constexpr double usual_cutoff = 16.75;    // Hz (Charlton et al. 2019)
constexpr double tolerable_noise = 3e-4;  // of the range; more makes false turns in the third derivative

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts) {
  std::ostringstream message;
  (message << ... << parts);
  throw std::invalid_argument(message.str());
}

/// The noise as a share of the range, if the wave can hold a beat at all.
double checked_noise(const MeasuredWave& wave) {
  constexpr std::size_t fewest_rows = 10;
  constexpr double longest = 48 * 3600, lowest_rate = 10, most_noise = 0.1;
  const std::size_t count = wave.values.size();
  if (count < fewest_rows) refuse("the wave is too short: ", count, " samples; expected at least ", fewest_rows);
  const Summary summary = summarise(wave.values);
  if (summary.max == summary.min) refuse("the wave is flat: every sample is ", summary.max);
  if (!(summary.max - summary.min < 1e100))
    refuse("the wave's values are too large: up to ", std::max(summary.max, -summary.min));
  const double duration = wave.times.back() - wave.times.front();
  if (duration < shortest_beat)
    refuse("the wave is too short: ", duration, " s; a beat lasts at least ", shortest_beat, " s");
  if (count < lowest_rate * duration) {
    refuse("the wave has ", count / duration, " samples a second; expected at least ", lowest_rate,
           ". If its times are in milliseconds, name their column time_ms");
  }
  if (duration > longest) refuse("the wave lasts ", duration, " s; expected at most ", longest, " s");
  const double noise = estimate_noise(wave.values) / (summary.max - summary.min);
  if (!(noise < most_noise)) refuse("the wave has no pulse that stands out from its noise");
  return noise;
}

/// Tilts a beat whose end does not lead on to its start, as breathing or a change of rhythm leaves it.
void close_loop(std::vector<double>& beat) {
  const Summary summary = summarise(beat);
  const double gap = beat.front() - (2 * beat.back() - beat[beat.size() - 2]);
  if (std::abs(gap) > 0.01 * (summary.max - summary.min)) add_ramp(beat, gap);
}

/// Returns whether the points were found.
bool add_beat(Columns& columns, std::vector<double> beat, bool is_ppg, double height) {
  const Summary raw = summarise(beat);
  columns.add("HR", "1/min", "heart rate", units::minute * rate / beat.size());
  close_loop(beat);
  Pulse pulse;
  if (is_ppg) {
    const Summary closed = summarise(beat);
    for (double& x : beat) x = std::pow((x - closed.min) / (closed.max - closed.min), 2);
    analyse_pulse(beat, rate, pulse);
    add_ppg_points(columns, pulse);
  } else {
    columns.add("SBP", "mmHg", "systolic pressure", raw.max);
    columns.add("DBP", "mmHg", "diastolic pressure", raw.min);
    columns.add("MBP", "mmHg", "mean pressure", raw.mean);
    columns.add("PP", "mmHg", "pulse pressure", raw.max - raw.min);
    analyse_pulse(beat, rate, pulse);
    add_augmentation(columns, pulse);
    add_pressure_points(columns, pulse);
  }
  add_shape_indices(columns, pulse, height, !is_ppg);
  return pulse.points.s > 0;
}

MeasuredIndices analyse_filtered(const MeasuredWave& wave, double height, double cutoff) {
  MeasuredIndices result{.low_pass = cutoff};
  const std::vector<double> raw = resample(wave.times, wave.values, rate);
  const auto filtered = [&](Ends ends) { return cutoff > 0 ? low_pass(raw, cutoff / rate, ends) : raw; };
  std::vector<double> x = filtered(Ends::held);
  const std::vector<BeatSpan> spans = find_beats(x, rate);
  if (spans.empty()) {
    refuse("the wave holds no whole beat: expected a stretch of ", shortest_beat, " to ", longest_beat,
           " s from the foot of one upstroke to the next");
  }
  if (spans[0].count == x.size()) x = filtered(Ends::periodic);

  for (const auto& [first, count] : spans) {
    MeasuredBeat& beat = result.beats.emplace_back(MeasuredBeat{wave.times[0] + first / rate});
    Columns columns(beat.values, result.quantities.empty() ? &result.quantities : nullptr);
    if (add_beat(columns, {&x[first], &x[first] + count}, wave.is_ppg, height)) ++result.beats_with_points;
  }
  for (std::size_t k = 0; k < result.quantities.size(); ++k) {
    std::vector<double> values(result.beats.size());
    std::ranges::transform(result.beats, values.begin(), [k](const MeasuredBeat& beat) { return beat.values[k]; });
    result.medians.push_back(median(values));
  }
  return result;
}

}  // namespace

MeasuredIndices analyse_measured(const MeasuredWave& wave, double height, std::optional<double> cutoff) {
  const bool noisy = checked_noise(wave) > tolerable_noise;
  if (cutoff || noisy) return analyse_filtered(wave, height, cutoff.value_or(usual_cutoff));
  MeasuredIndices result = analyse_filtered(wave, height, 0);
  if (2 * result.beats_with_points > result.beats.size()) return result;
  return analyse_filtered(wave, height, usual_cutoff);
}

}  // namespace pulsemill::analysis
