#include "population/body/recording.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "population/body/impossible.hpp"
#include "population/design/distribution.hpp"
#include "population/design/random.hpp"

namespace pulsemill::population {
namespace {

constexpr int tones_per_band = 32;

Distribution irregular_factor(const Rhythm& rhythm) {
  return rhythm.irregularity > 0 ? Distribution::log_normal(1, rhythm.irregularity) : Distribution::levels({1});
}

/// The bands together move the period by no more than this, s.
double greatest_swing(const Rhythm& rhythm) {
  double variance = 0;
  for (const Band& band : rhythm.bands) variance += band.sd * band.sd;
  return normal_reach * std::sqrt(variance);
}

/// One individual's rhythm. A band is a sum of equal tones with random phases, at random frequencies under its peak.
class Pacemaker {
 public:
  Pacemaker(const Rhythm& rhythm, std::uint64_t individual)
      : random_(Random(rhythm.seed).branch(individual)),
        irregular_(irregular_factor(rhythm)),
        greatest_swing_(greatest_swing(rhythm)) {
    for (const Band& band : rhythm.bands) {
      for (int i = 0; i < tones_per_band; ++i) {
        const Random draw = random_.branch("tone").branch(tones_.size());
        const double offset = normal_quantile((i + draw.branch(0).uniform() * 0.98 + 0.01) / tones_per_band);
        tones_.push_back({band.sd * std::sqrt(2.0 / tones_per_band), band.frequency + band.width * offset,
                          draw.branch(1).uniform()});
      }
    }
  }

  [[nodiscard]] double period(double usual, std::size_t beat, double time) const {
    double swing = 0;
    for (const Tone& tone : tones_) {
      swing += tone.amplitude * std::sin(2 * std::numbers::pi * (tone.frequency * time + tone.phase));
    }
    return usual * irregular_.quantile(random_.branch(beat).uniform()) +
           std::clamp(swing, -greatest_swing_, greatest_swing_);
  }

 private:
  struct Tone {
    double amplitude, frequency, phase;  // s, Hz, cycles
  };

  Random random_;
  Distribution irregular_;
  double greatest_swing_;
  std::vector<Tone> tones_;
};

Heart listed_heart(const ListedBeat& beat, Heart heart) {
  heart.period = beat.period.value_or(heart.period) * beat.period_factor;
  heart.ejection_time *= beat.ejection_time_factor;
  heart.peak_flow_time *= beat.ejection_time_factor;
  return heart;
}

}  // namespace

solver::Protocol make_protocol(const RecordingPlan& plan, const InflowShape& shape, const Heart& heart,
                               const Heart& healthy, std::uint64_t individual, std::vector<Contraction>* contractions) {
  constexpr double negligible = 1e-9;  // s
  const Pacemaker pacemaker(plan.rhythm.value_or(Rhythm{}), individual);
  const double end = plan.duration.value_or(HUGE_VAL);
  if (plan.beats.empty() && heart.period < plan.shortest_period) {
    impossible("its beat, of {:.4g} s, is shorter than {:.4g} s", heart.period, plan.shortest_period);
  }
  solver::Protocol protocol{.start = plan.start};

  double time = 0, previous_period = heart.period;
  for (std::size_t k = 0; (plan.beats.empty() || k < plan.beats.size()) && time < end - negligible; ++k) {
    const ListedBeat listed = plan.beats.empty() ? ListedBeat{} : plan.beats[k];
    Heart beat = listed_heart(listed, heart);
    double strength = listed.stroke_volume_factor;
    // The state that a periodic start repeats is that of the subject's own beat.
    if (plan.rhythm && (k > 0 || plan.start != solver::Start::periodic)) {
      beat.period = std::max({pacemaker.period(beat.period, k, time), shape.systole(beat), plan.shortest_period});
      if (contractions == nullptr) strength *= std::pow(previous_period / heart.period, plan.rhythm->filling_exponent);
    }
    protocol.beats.push_back(strength > 0 ? shape.inflow(amplified(beat, strength), healthy)
                                          : shape.silence(beat.period));
    if (contractions != nullptr) contractions->push_back({strength, listed.ejection_time_factor});
    if (time + beat.period > end + negligible) {
      if (k == 0 && plan.start == solver::Start::periodic) {
        impossible("its first beat, of {:.4g} s, is longer than the recording, of {:.4g} s", beat.period, end);
      }
      protocol.beats.back().period = end - time;
      protocol.ends_in_remnant = true;
    }
    time += beat.period;
    previous_period = beat.period;
  }
  if (plan.duration && time < end - negligible) {
    protocol.beats.push_back(shape.silence(end - time));
    if (contractions != nullptr) contractions->push_back({.strength = 0});
    protocol.ends_in_remnant = true;
  }
  return protocol;
}

std::size_t most_beats(const RecordingPlan& plan) {
  if (plan.beats.empty()) return static_cast<std::size_t>(plan.duration.value_or(0) / plan.shortest_period) + 1;
  return plan.beats.size() + (plan.duration ? 1 : 0);
}

double longest_recording(const RecordingPlan& plan, double period) {
  if (plan.duration) return *plan.duration;
  const Rhythm rhythm = plan.rhythm.value_or(Rhythm{});
  const double stretch = std::max(irregular_factor(rhythm).quantile(1), 1.0);
  double total = 0;
  for (const ListedBeat& beat : plan.beats) {
    const double longest = listed_heart(beat, {.period = period}).period * stretch + greatest_swing(rhythm);
    total += plan.rhythm ? std::max({longest, period, plan.shortest_period}) : longest;
  }
  return total;
}

}  // namespace pulsemill::population
