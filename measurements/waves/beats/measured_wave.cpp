#include "measurements/waves/beats/measured_wave.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "base/text/messages.hpp"
#include "measurements/waves/beats/beat_indices.hpp"
#include "measurements/waves/beats/beats.hpp"
#include "measurements/waves/beats/pulseless.hpp"
#include "measurements/waves/beats/rhythm.hpp"
#include "measurements/waves/beats/screening.hpp"
#include "measurements/waves/beats/signal_quality.hpp"
#include "measurements/waves/beats/smoothing.hpp"
#include "measurements/waves/beats/timing.hpp"
#include "measurements/waves/beats/wander.hpp"
#include "measurements/waves/beats/wrapping.hpp"

namespace pulsemill::measurements {
namespace {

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

/// What is judged from the recording as a whole, before its beats are looked for.
struct Traits {
  NoiseLevel level;
  int time_scale = 1;
  std::optional<bool> needs_turning;  ///< by default a PPG's own shape decides
};

std::vector<std::vector<double>> coarse_spans(const std::vector<GapFreeSpan>& spans) {
  std::vector<std::vector<double>> coarse;
  coarse.reserve(spans.size());
  for (const GapFreeSpan& span : spans) coarse.push_back(span.coarse());
  return coarse;
}

/// The steps from a recording's samples to its indices. Those that no filter changes are taken once.
class BeatAnalysis {
 public:
  BeatAnalysis(MeasuredWave& wave, const WaveOptions& options, const Traits& traits, Repairs repairs)
      : wave_(wave),
        reading_{.is_ppg = wave.is_ppg,
                 .height = options.height,
                 .time_scale = traits.time_scale,
                 .may_drift = options.may_drift},
        spans_(gap_free_spans(wave, reading_.time_scale, &gaps_)),
        duration_(wave.times.back() - wave.times.front() + usual_step(wave)),
        is_one_beat_(options.is_one_beat),
        repairs_(repairs),
        meanwhile_(options.meanwhile),
        coarse_(coarse_spans(spans_)) {
    const NoiseLevel& level = traits.level;
    meanwhile_();
    if (traits.needs_turning ? *traits.needs_turning : wave.is_ppg && looks_inverted(coarse_)) {
      repairs_.turned_over = !repairs_.turned_over;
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

  /// `points_found` counts the beats in which the rules found fiducial points, rejected or not.
  MeasuredIndices filtered_at(double cutoff, std::size_t& points_found) const {
    std::vector<std::vector<BeatSpan>> beats = screened_beats(cutoff);
    const double strongest = mark_ripples(beats, wave_);
    const std::size_t sound = count_beats(beats, [](const BeatSpan& beat) { return beat.flaw == Flaw::none; });
    Tally tally{.result = {.low_pass = cutoff,
                           .repairs = repairs_,
                           .rhythm = rhythm_of(beats, fine_rate * reading_.time_scale)},
                .takes_flawed = sound == 0,
                .sound = sound};
    for (std::size_t k = 0; k < spans_.size(); ++k) {
      add_beats(spans_[k], beats[k], tally);
      add_pulseless(spans_[k], beats[k], tally.result.pulseless);
    }
    points_found = tally.points_found;
    tally.result.strongest_over_usual = strongest / median(std::move(tally.heights));
    if (!tally.result.beats.empty()) summarise_beats(tally);
    return std::move(tally.result);
  }

 private:
  struct Tally {
    MeasuredIndices result;
    bool takes_flawed = false;
    std::size_t sound = 0, points_found = 0;
    std::vector<std::vector<double>> examples;  // for the median beat
    std::vector<double> heights;
  };

  static std::size_t count_beats(const std::vector<std::vector<BeatSpan>>& beats, auto test) {
    std::size_t count = 0;
    for (const std::vector<BeatSpan>& of_span : beats) count += std::ranges::count_if(of_span, test);
    return count;
  }

  /// Those of each span.
  [[nodiscard]] std::vector<std::vector<BeatSpan>> screened_beats(double cutoff) const {
    std::vector<std::vector<BeatSpan>> all;
    for (std::size_t k = 0; k < spans_.size(); ++k) {
      meanwhile_();
      std::vector<BeatSpan>& beats = all.emplace_back(
          is_one_beat_ ? whole_as_beat(spans_[k]) : find_beats(spans_[k], coarse_[k], upstrokes_[k], cutoff));
      meanwhile_();
      // A piece between two gaps may look like a lone beat, but is none.
      if (spans_.size() > 1 && is_lone_beat(beats, spans_[k])) beats.clear();
      join_augmentations(beats, coarse_[k]);
      mark_misshapen(beats, coarse_[k]);
    }
    const std::size_t pulses = count_beats(all, &BeatSpan::is_pulse);
    if (pulses < 2 * count_beats(all, std::not_fn(&BeatSpan::is_pulse))) sift_from_noise(all, coarse_);
    for (std::size_t k = 0; k < spans_.size(); ++k) mark_spoilt(all[k], spans_[k], gaps_, clipping_);
    return all;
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
      const BeatSpan& cut = beats[k];
      MeasuredBeat beat{span.time(cut.first), cut.count / span.sample_rate(), cut.flaw};
      if (!cut.is_pulse() || (cut.flaw != Flaw::none && !tally.takes_flawed)) {
        result.left_out.push_back(beat);
        continue;
      }
      const std::span<const double> samples = reader.read(cut.first, cut.count);
      std::vector<double> x(samples.begin(), samples.end());
      if (is_lone && result.low_pass > 0) x = low_pass(x, result.low_pass / span.sample_rate(), Ends::periodic);
      if (wander) wander->remove(k, x);
      if (result.beats.size() % (tally.sound / most_examples + 1) == 0 && tally.examples.size() < most_examples) {
        tally.examples.push_back(x);
      }
      tally.heights.push_back(cut.height);
      beat.values.reserve(result.quantities.size());
      analysis::Columns columns(beat.values, result.quantities.empty() ? &result.quantities : nullptr);
      const Found found = add_beat(columns, std::move(x), cut, reading);
      tally.points_found += found != Found::nothing ? 1 : 0;
      result.beats_with_points += found == Found::points ? 1 : 0;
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
      result.counts.push_back(values.size());
      result.medians.push_back(median(std::move(values)));
    }
    if (result.rhythm.pattern > 0) result.medians[heart_rate_column] = result.rhythm.pattern_rate;
    for (const MeasuredBeat& beat : result.beats) result.share_used += beat.duration / duration_;
    result.share_used = std::min(result.share_used, 1.0);
    result.median_beat = median_beat_of(std::move(tally.examples), reading_,
                                        !tally.takes_flawed && 2 * result.rhythm.augmented < result.beats.size());
  }

  const MeasuredWave& wave_;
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

/// With the filter that the wave needs.
MeasuredIndices analyse_with(const Traits& traits, MeasuredWave& wave, const WaveOptions& options,
                             const Repairs& repairs) {
  options.meanwhile();
  const BeatAnalysis analysis(wave, options, traits, repairs);
  const double noise = traits.level.noise / traits.level.range;
  const double cutoff =
      traits.time_scale * (is_finely_rounded(traits.level, wave, traits.time_scale) ? gentle_cutoff : usual_cutoff);
  const bool is_settled = options.low_pass || noise > tolerable_noise;
  std::size_t points_found = 0;
  MeasuredIndices result = analysis.filtered_at(is_settled ? options.low_pass.value_or(cutoff) : 0, points_found);
  const bool lacks_points = 2 * points_found <= result.beats.size();
  if (!is_settled && lacks_points && (result.beats.empty() || result.beats[0].flaw == Flaw::none)) {
    result = {};  // freed first
    result = analysis.filtered_at(cutoff, points_found);
  }
  return result;
}

bool is_much_pulseless(const MeasuredIndices& result) {
  double pulseless = 0, used = 0;
  for (const auto& [start, end] : result.pulseless) pulseless += end - start;
  for (const MeasuredBeat& beat : result.beats) used += beat.duration;
  return result.beats.size() >= 3 && 2 * pulseless > used;
}

}  // namespace

double MeasuredIndices::median_of(std::string_view index) const {
  const std::size_t place = std::ranges::find(quantities, index, &solver::Quantity::name) - quantities.begin();
  return place < medians.size() ? medians[place] : analysis::not_found;
}

MeasuredIndices analyse_measured(MeasuredWave& wave, const WaveOptions& options) {
  const Repairs repairs{
      .times_evened = even_out_times(wave), .missing_samples = drop_missing(wave), .wraps = unwrap(wave)};
  require_room_for_a_beat(wave, options);
  options.meanwhile();
  Traits traits{noise_level_of(wave), time_scale_of(wave), options.is_inverted};
  MeasuredIndices result = analyse_with(traits, wave, options, repairs);
  if (is_much_pulseless(result)) {  // the traits were those of the noise
    const MeasuredWave pulses = samples_of(result.beats, wave);
    const bool needs_turning =
        wave.is_ppg && !options.is_inverted && looks_inverted(coarse_spans(gap_free_spans(pulses, traits.time_scale)));
    traits = {noise_level_of(pulses), time_scale_of(pulses), needs_turning};
    result = analyse_with(traits, wave, options, result.repairs);
  }

  if (traits.level.noise > drowning_noise * traits.level.range &&
      (result.share_used < 0.6 || result.beats.size() < 3)) {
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
