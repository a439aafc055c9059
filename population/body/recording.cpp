#include "population/body/recording.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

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

  [[nodiscard]] double start_phase() const { return random_.branch("phase").uniform(); }

  struct EctopicBeat {
    double coupling, volume;
  };

  /// The one that follows this beat, if any.
  [[nodiscard]] std::optional<EctopicBeat> ectopic_after(std::size_t beat, const Ectopy& ectopy) const {
    const Random draw = random_.branch("ectopic").branch(beat);
    if (draw.uniform() >= ectopy.chance) return std::nullopt;
    return EctopicBeat{std::lerp(ectopy.coupling[0], ectopy.coupling[1], draw.branch(0).uniform()),
                       std::lerp(ectopy.volume[0], ectopy.volume[1], draw.branch(1).uniform())};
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

/// Varies one beat after another, each by what came before.
class Conductor {
 public:
  struct Beat {
    Heart heart;
    double strength = 1;  // factor on the flow, or on a ventricle's contraction
    BeatKind kind = BeatKind::normal;
  };

  Conductor(const RecordingPlan& plan, const InflowShape& shape, std::uint64_t individual, bool fills_itself)
      : plan_(plan),
        shape_(shape),
        rhythm_(plan.rhythm.value_or(Rhythm{})),
        pacemaker_(rhythm_, individual),
        fills_itself_(fills_itself) {}

  [[nodiscard]] double start_phase() const { return plan_.start_phase.value_or(pacemaker_.start_phase()); }

  Beat next(std::size_t k, double time, const Heart& own, const ListedBeat& listed) {
    Beat beat{listed_heart(listed, own), listed.stroke_volume_factor};
    // The state that a periodic start repeats is that of the subject's own beat.
    if (plan_.rhythm && (k > 0 || plan_.start != solver::Start::periodic)) vary(k, time, own.period, beat);
    last_ = beat;
    return beat;
  }

 private:
  void vary(std::size_t k, double time, double usual_period, Beat& beat) {
    double& period = beat.heart.period;
    const double shortest = std::max(shape_.systole(beat.heart), plan_.shortest_period);
    period = std::max(pacemaker_.period(period, k, time), shortest);
    double volume = k > 0 ? std::pow(last_.heart.period / usual_period, rhythm_.filling_exponent) : 1;
    if (ectopic_) {
      beat.kind = BeatKind::ectopic;
      period += earliness_;
      volume = ectopic_->volume;
      ectopic_.reset();
    } else {
      if (last_.kind == BeatKind::ectopic) beat.kind = BeatKind::after_pause;
      ectopic_ = pacemaker_.ectopic_after(k, rhythm_.ectopy);
      earliness_ = ectopic_ ? period - std::max(ectopic_->coupling * period, shortest) : 0;
      period -= earliness_;
    }
    if (!fills_itself_) beat.strength *= volume;
  }

  const RecordingPlan& plan_;
  const InflowShape& shape_;
  Rhythm rhythm_;
  Pacemaker pacemaker_;
  bool fills_itself_;
  Beat last_;
  std::optional<Pacemaker::EctopicBeat> ectopic_;  // the next beat, which comes so much early
  double earliness_ = 0;
};

}  // namespace

solver::Protocol make_protocol(const RecordingPlan& plan, const InflowShape& shape,
                               const std::function<Pace(double)>& pace_at, const Heart& healthy,
                               std::uint64_t individual, Strip& strip, std::vector<Contraction>* contractions) {
  constexpr double negligible = 1e-9;  // s
  Conductor conductor(plan, shape, individual, contractions != nullptr);
  solver::Protocol protocol{.start = plan.start};
  const auto add = [&](solver::Inflow beat, Contraction contraction, double r_wave_lead, BeatKind kind) {
    protocol.beats.push_back(std::move(beat));
    if (contractions != nullptr) contractions->push_back(contraction);
    strip.r_wave_leads.push_back(r_wave_lead);
    strip.kinds.push_back(kind);
  };

  double time = 0, end = plan.duration.value_or(HUGE_VAL);
  for (std::size_t k = 0; (plan.beats.empty() || k < plan.beats.size()) && time < end - negligible; ++k) {
    const auto [own, r_wave_lead, usual] = pace_at(time - strip.lead_in);
    if (plan.beats.empty() && own.period < plan.shortest_period) {
      impossible("its beat, of {:.4g} s, is shorter than {:.4g} s", own.period, plan.shortest_period);
    }
    const ListedBeat listed = plan.beats.empty() ? ListedBeat{} : plan.beats[k];
    const auto [beat, strength, kind] = conductor.next(k, time, own, listed);
    if (k == 0) end += strip.lead_in = conductor.start_phase() * beat.period;
    add(strength > 0 ? shape.inflow(amplified(beat, strength), healthy) : shape.silence(beat.period),
        {strength, usual.duration * listed.ejection_time_factor, usual.contractility}, strength > 0 ? r_wave_lead : NAN,
        strength > 0 ? kind : BeatKind::silent);
    if (time + beat.period > end + negligible) {
      if (k == 0 && plan.start == solver::Start::periodic) {
        impossible("its first beat, of {:.4g} s, is longer than the recording, of {:.4g} s", beat.period,
                   end - strip.lead_in);
      }
      protocol.beats.back().period = end - time;
      protocol.ends_in_remnant = true;
    }
    time += beat.period;
  }
  if (plan.duration && time < end - negligible) {
    add(shape.silence(end - time), {.strength = 0}, NAN, BeatKind::silent);
    protocol.ends_in_remnant = true;
  }
  return protocol;
}

std::size_t most_beats(const RecordingPlan& plan) {
  if (!plan.beats.empty()) return plan.beats.size() + (plan.duration ? 1 : 0);
  return static_cast<std::size_t>(plan.duration.value_or(0) / plan.shortest_period) + (plan.start_phase == 0 ? 1 : 2);
}

double longest_recording(const RecordingPlan& plan, double period) {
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
