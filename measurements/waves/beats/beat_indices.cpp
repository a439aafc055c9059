#include "measurements/waves/beats/beat_indices.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/beat/cutting.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "measurements/waves/beats/gap_free_span.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements {
namespace {

/// Detrends a beat whose end does not lead on to its start, as breathing or a change of rhythm leaves it.
void close_loop(std::vector<double>& beat) {
  const analysis::Summary summary = analysis::summarise(beat);
  const double gap = beat.front() - (2 * beat.back() - beat[beat.size() - 2]);
  if (std::abs(gap) > 0.01 * summary.range()) analysis::add_ramp(beat, gap);
}

constexpr double latest_peak = 0.6;  // of the beat

/// The rules always pick some extremum of a derivative. This rejects those that cannot be the fiducial point named.
void drop_impossible_points(analysis::Pulse& pulse, const BeatReading& reading) {
  constexpr double earliest_minimum = 0.7;          // of the beat
  constexpr double least_delay = 0.05 * fine_rate;  // of the diastolic peak: a PWV of 35 m/s
  analysis::Points& p = pulse.points;
  const double size = pulse.x.size();
  // Times count from the minimum, which is not the foot if a sensor undershoots at the notch.
  const bool dips_after_peak =
      reading.starts_at_foot && pulse.rotation < earliest_minimum * size && pulse.rotation + p.s > size;
  if (p.s > latest_peak * size || dips_after_peak || p.e <= p.s || p.ms > p.s) p = {};
  if (p.dia - p.s < least_delay || p.dia < std::max(p.p1pk, p.p2pk)) p.dia = 0;
}

/// Where the rise to this peak begins. A high-pass filter makes diastole rise slowly, and so moves the foot far ahead.
std::size_t foot_before(std::span<const double> beat, std::size_t peak) {
  constexpr double flat = 0.1, longest_foot = 0.05 * fine_rate;  // of the steepest slope
  std::vector<double> slopes(peak + 1);
  std::adjacent_difference(beat.begin(), beat.begin() + peak + 1, slopes.begin());
  const std::size_t start =
      analysis::start_of_rise(beat, 1 + analysis::highest_sample(std::span(slopes).subspan(1)), flat, 0);
  return start > longest_foot ? start : 0;
}

/// The highest of the first so many samples, as the beat's only point. `x` is the beat, or a PPG's square.
void take_peak_alone(std::span<const double> x, std::size_t systole, bool is_squared, analysis::Pulse& pulse) {
  const std::size_t peak = analysis::highest_sample(x.first(systole));
  pulse.points = {};
  if (peak == 0 || peak > latest_peak * x.size()) return;
  std::vector<double> beat(x.begin(), x.end());
  if (is_squared) std::ranges::transform(beat, beat.begin(), [](double value) { return std::sqrt(value); });
  pulse.rotation = foot_before(beat, peak);
  analysis::copy_around(x, pulse.rotation, pulse.x.resize(beat.size() + 1));
  for (analysis::Trace* derivative : {&pulse.x1, &pulse.x2})
    std::ranges::fill(derivative->resize(beat.size() + 1), analysis::not_found);
  pulse.points.s = static_cast<int>(peak - pulse.rotation) + 1;
}

/// `systole` is as in BeatSpan.
Found find_points(std::vector<double> beat, std::size_t systole, const BeatReading& reading, analysis::Pulse& pulse) {
  if (reading.is_ppg) {
    const analysis::Summary summary = analysis::summarise(beat);
    for (double& x : beat) x = std::pow((x - summary.min) / summary.range(), 2);
  }
  analysis::analyse_pulse(beat, fine_rate * reading.time_scale, pulse, reading.time_scale);
  const bool were_found = pulse.points.s > 0;
  drop_impossible_points(pulse, reading);
  if (pulse.points.s > 0 && systole == 0) return Found::points;
  if (reading.starts_at_foot) {
    take_peak_alone(beat, systole > 0 ? systole : beat.size(), reading.is_ppg, pulse);
  } else if (pulse.x.size() > 0) {
    const std::vector<double> from_minimum(pulse.x.samples().begin(), pulse.x.samples().end() - 1);
    const std::size_t rotation = pulse.rotation;
    take_peak_alone(from_minimum, from_minimum.size(), reading.is_ppg, pulse);
    pulse.rotation += rotation;
  }
  return were_found ? Found::impossible_points : Found::nothing;
}

}  // namespace

Found add_beat(analysis::Columns& columns, std::vector<double> beat, const BeatSpan& span, const BeatReading& reading) {
  const Flaw flaw = span.flaw;
  analysis::Summary raw = analysis::summarise(beat);
  if (span.systole > 0) raw.max = std::ranges::max(std::span(beat).first(span.systole));
  columns.add("HR", "1/min", "heart rate", units::minute * fine_rate * reading.time_scale / beat.size());
  close_loop(beat);
  analysis::Pulse pulse;
  const Found found = find_points(std::move(beat), span.systole, reading, pulse);
  if (flaw != Flaw::none) pulse.points = {};
  if (reading.is_ppg) {
    analysis::add_ppg_points(columns, pulse);
  } else {
    const auto unless_spoilt = [&](double value, Flaw harmless) {
      return flaw == Flaw::none || flaw == harmless ? value : analysis::not_found;
    };
    columns.add("SBP", "mmHg", "systolic pressure", unless_spoilt(raw.max, Flaw::clipped_trough));
    columns.add("DBP", "mmHg", "diastolic pressure", unless_spoilt(raw.min, Flaw::clipped_peak));
    columns.add("MBP", "mmHg", "mean pressure", unless_spoilt(raw.mean, Flaw::none));
    columns.add("PP", "mmHg", "pulse pressure", unless_spoilt(raw.range(), Flaw::none));
    analysis::add_augmentation(columns, pulse);
    analysis::add_pressure_points(columns, pulse);
  }
  analysis::add_shape_indices(columns, pulse, reading.height, !reading.is_ppg);
  return found == Found::points && flaw != Flaw::none ? Found::impossible_points : found;
}

MedianBeat median_beat_of(std::vector<std::vector<double>> beats, const BeatReading& reading, bool with_points) {
  const auto middle = beats.begin() + beats.size() / 2;
  std::ranges::nth_element(beats, middle, {}, [](const std::vector<double>& beat) { return beat.size(); });
  const std::size_t size = middle->size();
  for (std::vector<double>& beat : beats) {
    const double mean = analysis::summarise(beat).mean;
    if (reading.may_drift) close_loop(beat);
    const analysis::Summary summary = analysis::summarise(beat);
    std::vector<double> stretched(size);
    for (std::size_t n = 0; n < size; ++n) {
      stretched[n] = level_at(beat, static_cast<double>(n * beat.size()) / size);
      stretched[n] =
          reading.is_ppg ? (stretched[n] - summary.min) / summary.range() : stretched[n] + (mean - summary.mean);
    }
    beat = std::move(stretched);
  }
  MedianBeat result{fine_rate * reading.time_scale, median_of_each(beats)};
  if (!with_points) return result;
  // The median has corners where one beat takes over from another.
  constexpr double cutoff = 25 / fine_rate;
  analysis::Pulse pulse;
  find_points(beats.size() > 1 ? low_pass(result.samples, cutoff, Ends::periodic) : result.samples, 0, reading, pulse);
  const analysis::Points& p = pulse.points;
  // Where the first wave is the highest, as in a limb, the rule for its inflection finds one on the way down from it.
  for (const auto& [name, point] : {std::pair{"steepest", p.ms},
                                    {"early systolic inflection", p.p1in < p.s ? p.p1in : 0},
                                    {p.p1pk == p.s ? "early systolic peak" : "systolic peak", p.s},
                                    {"late systolic peak", p.p2pk != p.s ? p.p2pk : 0},
                                    {"notch", p.e},
                                    {"diastolic peak", p.dia}}) {
    if (point > 0) result.points.push_back({name, pulse.beat_sample(point)});
  }
  return result;
}

}  // namespace pulsemill::measurements
