#include "measurements/waves/beats/measured_wave.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "base/text/messages.hpp"
#include "measurements/waves/beats/baseline.hpp"
#include "measurements/waves/beats/beat_indices.hpp"
#include "measurements/waves/beats/beats.hpp"
#include "measurements/waves/beats/screening.hpp"
#include "measurements/waves/beats/signal_quality.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"

namespace pulsemill::measurements {
namespace {

/// The baseline through the feet of a PPG's beats. Unlike a high-pass filter, taking it out leaves their shapes alone.
class Wander {
 public:
  Wander(const std::vector<BeatSpan>& beats, const GapFreeSpan& span, double cutoff);

  /// From the samples of that beat. With less wander than a hundredth of its height, they are left exactly as they are.
  void remove(std::size_t beat, std::vector<double>& x) const;

 private:
  std::vector<Baseline::Knot> knots_;
  std::vector<std::size_t> knot_of_;  // each beat's foot
  Baseline baseline_;
};

Wander::Wander(const std::vector<BeatSpan>& beats, const GapFreeSpan& span, double cutoff) {
  SpanReader reader(span, cutoff);
  const auto add_knot = [&](std::size_t sample, bool is_joined) {
    knots_.push_back({static_cast<double>(sample), reader.read(std::min(sample, span.size() - 1), 1)[0], is_joined});
  };
  bool was_sound = false;
  for (const BeatSpan& beat : beats) {
    const bool is_sound = beat.flaw == Flaw::none;
    if (!was_sound || !is_sound || knots_.back().sample != beat.first) add_knot(beat.first, false);
    knot_of_.push_back(knots_.size() - 1);
    add_knot(beat.first + beat.count, true);
    was_sound = is_sound;
  }
  baseline_ = Baseline(knots_);
}

void Wander::remove(std::size_t beat, std::vector<double>& x) const {
  const std::size_t knot = knot_of_[beat];
  std::vector<double> wander(x.size());
  for (std::size_t n = 0; n < x.size(); ++n) wander[n] = baseline_.near(knot, knots_[knot].sample + n);
  const analysis::Summary of_wander = analysis::summarise(wander), of_beat = analysis::summarise(x);
  if (of_wander.range() <= 0.01 * of_beat.range()) return;
  std::ranges::transform(x, wander, x.begin(), std::minus());
}

constexpr double usual_cutoff = 16.75;    // Hz (Charlton et al. 2019)
constexpr double gentle_cutoff = 25;      // Hz
constexpr double tolerable_noise = 3e-4;  // of the range; more makes false extrema in the third derivative
constexpr double drowning_noise = 0.1;    // of the range
constexpr double shortest_wave = 0.08;    // s: one beat at 750 a minute

template <class... Values>
[[noreturn]] void refuse(fmt::format_string<Values...> reason, Values&&... values) {
  throw InputError(fmt::format(reason, std::forward<Values>(values)...));
}

void require_room_for_a_beat(const MeasuredWave& wave, const WaveOptions& options) {
  constexpr std::size_t fewest_samples = 10;
  constexpr double lowest_rate = 10;
  const std::size_t count = wave.values.size();
  if (count < fewest_samples) refuse("the wave is too short: {} samples; expected at least {}", count, fewest_samples);
  const analysis::Summary summary = analysis::summarise(wave.values);
  if (summary.max == summary.min) refuse("the wave is flat: every sample is {:g}", summary.max);
  if (!(summary.range() < 1e100))
    refuse("the wave's values are too large: up to {:g}", std::max(summary.max, -summary.min));
  const double duration = wave.times.back() - wave.times.front(), rate = 1 / usual_step(wave);
  if (duration < shortest_wave)
    refuse("the wave is too short: {:g} s; a beat lasts at least {:g} s", duration, shortest_wave);
  if (rate < 0.999 * lowest_rate) {
    refuse(
        "the wave has {:g} samples a second; expected at least {:g}. If its times are in milliseconds, name their "
        "column time_ms; if they only count samples, give {}",
        rate, lowest_rate, options.option("rate"));
  }
}

/// Rounding alone, spread over many samples, leaves little at low frequencies. A gentler filter then moves the fiducial
/// points less.
bool is_finely_rounded(const NoiseLevel& level, const MeasuredWave& wave, int time_scale) {
  constexpr double longest_step = 0.005;  // s
  return level.noise > tolerable_noise * level.range && level.noise < 1.1 * level.quantum / std::sqrt(12.0) &&
         usual_step(wave) * time_scale < longest_step;
}

/// The steps from a recording's samples to its indices. Those that no filter changes are taken once.
class BeatAnalysis {
 public:
  BeatAnalysis(MeasuredWave& wave, const WaveOptions& options, const NoiseLevel& level, Repairs repairs)
      : reading_{.is_ppg = wave.is_ppg,
                 .height = options.height,
                 .time_scale = time_scale_of(wave),
                 .may_drift = options.may_drift},
        spans_(gap_free_spans(wave, reading_.time_scale, &gaps_)),
        duration_(wave.times.back() - wave.times.front() + usual_step(wave)),
        is_one_beat_(options.is_one_beat),
        repairs_(repairs),
        meanwhile_(options.meanwhile) {
    for (const GapFreeSpan& span : spans_) coarse_.push_back(span.coarse());
    meanwhile_();
    repairs_.turned_over = options.is_inverted ? *options.is_inverted : wave.is_ppg && looks_inverted(coarse_);
    if (repairs_.turned_over) {
      for (double& value : wave.values) value = -value;
      for (std::vector<double>& x : coarse_) std::ranges::transform(x, x.begin(), std::negate());
    }
    meanwhile_();
    clipping_ = find_clipping(wave, level.quantum, reading_.time_scale);
    repairs_.gaps = gaps_.size();
    repairs_.clip_level = repairs_.turned_over ? -clipping_.peak_level : clipping_.peak_level;

    constexpr double coarse_band = 20;  // Hz, of both signs
    const double noise = level.noise * std::sqrt(std::min(1.0, coarse_band * reading_.time_scale * usual_step(wave)));
    for (const std::vector<double>& x : coarse_) upstrokes_.push_back(find_upstrokes(x, noise));
  }

  [[nodiscard]] int time_scale() const { return reading_.time_scale; }

  /// `points_found` counts the beats in which the rules found fiducial points, rejected or not.
  MeasuredIndices filtered_at(double cutoff, std::size_t& points_found) const {
    std::vector<std::vector<BeatSpan>> beats;
    std::size_t sound = 0;
    for (std::size_t k = 0; k < spans_.size(); ++k) {
      sound += std::ranges::count(beats.emplace_back(screened_beats(k, cutoff)), Flaw::none, &BeatSpan::flaw);
    }
    Tally tally{.result = {.low_pass = cutoff, .repairs = repairs_}, .takes_flawed = sound == 0, .sound = sound};
    for (std::size_t k = 0; k < spans_.size(); ++k) add_beats(spans_[k], beats[k], tally);
    points_found = tally.points_found;
    if (!tally.result.beats.empty()) summarise_beats(tally);
    return std::move(tally.result);
  }

 private:
  struct Tally {
    MeasuredIndices result;
    bool takes_flawed = false;
    std::size_t sound = 0, points_found = 0;
    std::vector<std::vector<double>> examples;  // for the median beat
  };

  [[nodiscard]] std::vector<BeatSpan> screened_beats(std::size_t k, double cutoff) const {
    meanwhile_();
    std::vector<BeatSpan> beats =
        is_one_beat_ ? whole_as_beat(spans_[k]) : find_beats(spans_[k], coarse_[k], upstrokes_[k], cutoff);
    meanwhile_();
    // A piece between two gaps may look like a lone beat, but is none.
    if (spans_.size() > 1 && is_lone_beat(beats, spans_[k])) return {};
    mark_misshapen(beats, coarse_[k]);
    mark_spoilt(beats, spans_[k], gaps_, clipping_);
    return beats;
  }

  void add_beats(const GapFreeSpan& span, const std::vector<BeatSpan>& beats, Tally& tally) const {
    constexpr std::size_t most_examples = 200;
    MeasuredIndices& result = tally.result;
    const bool is_lone = is_lone_beat(beats, span);
    std::optional<Wander> wander;
    if (reading_.is_ppg && !is_lone) wander.emplace(beats, span, result.low_pass);
    BeatReading reading = reading_;
    reading.starts_at_foot = !is_lone;
    SpanReader reader(span, is_lone ? 0 : result.low_pass);
    for (std::size_t k = 0; k < beats.size(); ++k) {
      meanwhile_();
      const auto& [first, count, upstroke, flaw] = beats[k];
      MeasuredBeat beat{span.time(first), count / span.sample_rate(), flaw};
      if (flaw == Flaw::shape || (flaw != Flaw::none && !tally.takes_flawed)) {
        result.left_out.push_back(beat);
        continue;
      }
      const std::span<const double> samples = reader.read(first, count);
      std::vector<double> x(samples.begin(), samples.end());
      if (is_lone && result.low_pass > 0) x = low_pass(x, result.low_pass / span.sample_rate(), Ends::periodic);
      if (wander) wander->remove(k, x);
      if (result.beats.size() % (tally.sound / most_examples + 1) == 0 && tally.examples.size() < most_examples) {
        tally.examples.push_back(x);
      }
      beat.values.reserve(result.quantities.size());
      analysis::Columns columns(beat.values, result.quantities.empty() ? &result.quantities : nullptr);
      tally.points_found += add_beat(columns, std::move(x), flaw, reading) ? 1 : 0;
      result.beats.push_back(std::move(beat));
    }
  }

  void summarise_beats(Tally& tally) const {
    constexpr double fastest_wave = 35;  // m/s; a mouse with a person's height has a stiffness index far above it
    MeasuredIndices& result = tally.result;
    for (std::size_t k = 0; k < result.quantities.size(); ++k) {
      const std::string& name = result.quantities[k].name;
      std::vector<double> values;
      for (MeasuredBeat& beat : result.beats) {
        double& value = beat.values[k];
        const bool is_negative_time = result.quantities[k].units == "s" && value < 0;
        if (std::isinf(value) || is_negative_time || (name == "SI" && value > fastest_wave))
          value = analysis::not_found;
        if (!std::isnan(value)) values.push_back(value);
      }
      if (name == "CT") result.beats_with_points = values.size();
      result.counts.push_back(values.size());
      result.medians.push_back(median(std::move(values)));
    }
    for (const MeasuredBeat& beat : result.beats) result.share_used += beat.duration / duration_;
    result.share_used = std::min(result.share_used, 1.0);
    result.median_beat = median_beat_of(std::move(tally.examples), reading_, !tally.takes_flawed);
  }

  BeatReading reading_;
  std::vector<TimeSpan> gaps_;
  std::vector<GapFreeSpan> spans_;
  double duration_;
  bool is_one_beat_;
  Repairs repairs_;
  const std::function<void()>& meanwhile_;
  Clipping clipping_;
  std::vector<std::vector<double>> coarse_;  // of each span
  std::vector<std::vector<BeatRise>> upstrokes_;
};

}  // namespace

MeasuredIndices analyse_measured(MeasuredWave& wave, const WaveOptions& options) {
  const Repairs repairs{.times_evened = even_out_times(wave), .missing_samples = drop_missing(wave)};
  require_room_for_a_beat(wave, options);
  options.meanwhile();
  const NoiseLevel level = noise_level_of(wave);
  options.meanwhile();
  const BeatAnalysis analysis(wave, options, level, repairs);

  const double noise = level.noise / level.range;
  const double cutoff =
      analysis.time_scale() * (is_finely_rounded(level, wave, analysis.time_scale()) ? gentle_cutoff : usual_cutoff);
  const bool is_settled = options.low_pass || noise > tolerable_noise;
  std::size_t points_found = 0;
  MeasuredIndices result = analysis.filtered_at(is_settled ? options.low_pass.value_or(cutoff) : 0, points_found);
  const bool lacks_points = 2 * points_found <= result.beats.size();
  if (!is_settled && lacks_points && (result.beats.empty() || result.beats[0].flaw == Flaw::none)) {
    result = {};  // freed first
    result = analysis.filtered_at(cutoff, points_found);
  }

  if (noise > drowning_noise && (result.share_used < 0.6 || result.beats.size() < 3)) {
    refuse("the wave has no pulse that stands out from its noise");
  }
  if (result.beats.empty() && !result.left_out.empty()) {
    refuse("the wave has no pulse: none of its {} rises is shaped like its neighbours", result.left_out.size());
  }
  if (result.beats.empty()) {
    refuse(
        "the wave holds no whole beat: expected a stretch of up to {:g} s from the foot of one upstroke to the next{}",
        longest_beat, result.repairs.gaps > 0 ? ", with no long gap in it" : "");
  }
  return result;
}

}  // namespace pulsemill::measurements
