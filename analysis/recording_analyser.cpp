#include "analysis/recording_analyser.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/ppg_beats.hpp"
#include "analysis/indices/arrival.hpp"
#include "analysis/indices/derived_indices.hpp"
#include "analysis/indices/heart.hpp"
#include "analysis/indices/site.hpp"
#include "analysis/indices/ventricle.hpp"
#include "analysis/indices/vessels.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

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

void add_site_columns(Columns& columns, const Plan& plan, const SiteWaves& waves, double rate, double distance) {
  add_statistics(columns, waves, rate);
  add_place(columns, plan, waves, rate, distance);
  if (plan.has_derived_signals) add_profile_indices(columns, waves);
}

/// The heart's figures are means over the whole beats. `volume(beat, its start)` is what one pumps.
void add_subject_columns(Columns& columns, const solver::Network& network, const solver::Protocol& protocol,
                         const std::function<double(const solver::Inflow&, double)>& volume) {
  const std::size_t beats = protocol.whole_beats();
  double time = 0, pumped = 0;
  for (const solver::Inflow& beat : std::span(protocol.beats).first(beats)) {
    pumped += volume(beat, time);
    time += beat.period;
  }
  add_heart_output(columns, pumped / time, time / beats);
  add_network_totals(columns, network);
}

std::vector<double> beat_times_of(const solver::Protocol& protocol, const std::vector<double>& r_waves, double lead_in,
                                  bool with_r_waves) {
  std::vector<double> times;
  double start = 0;
  for (const solver::Inflow& beat : protocol.beats)
    times.push_back(std::exchange(start, start + beat.period) - lead_in);
  for (std::size_t k = 0; with_r_waves && k < protocol.beats.size(); ++k)
    times.push_back(r_waves.empty() ? not_found : times[k] + r_waves[k]);
  return times;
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

std::vector<solver::Quantity> RecordingAnalyser::site_quantities() const {
  return describe_columns([&](Columns& columns) { add_site_columns(columns, plan_, {}, 1, 0); });
}

std::vector<solver::Quantity> RecordingAnalyser::subject_quantities() const {
  return describe_columns([&](Columns& columns) { add_subject_columns(columns, {}, {}, {}); });
}

std::vector<solver::Quantity> RecordingAnalyser::beat_quantities() const {
  std::vector<solver::Quantity> all{{"beat_onset", "s", "time of the foot of each beat's pressure"},
                                    {"beat_SBP", "mmHg", "systolic pressure of each beat"},
                                    {"beat_DBP", "mmHg", "diastolic pressure before each beat's upstroke"}};
  if (!plan_.has_arrival_times) return all;
  all.insert(all.end(),
             {{"beat_ppg_onset", "s", "time of the foot of each beat's PPG"},
              {"beat_ppg_peak", "s", "time of the peak of each beat's PPG"},
              {"beat_PAT", "ms", "pulse arrival time of each beat, from its R wave to the foot of its PPG"}});
  return all;
}

std::vector<solver::Quantity> RecordingAnalyser::beat_times() const {
  std::vector<solver::Quantity> all{{"beat_start", "s", "time at which each beat's inflow starts"}};
  if (plan_.has_arrival_times) all.push_back({"beat_R_wave_time", "s", "time of each beat's R wave"});
  return all;
}

std::vector<solver::Location> RecordingAnalyser::locations() const {
  std::vector<solver::Location> locations;
  for (const Site& site : std::span(plan_.sites).first(plan_.stored_sites)) locations.push_back(site.location);
  if (plan_.is_inflow_given) return locations;
  locations.push_back(plan_.sites[plan_.inlet_site].location);
  for (const Step& step : plan_.further_branches) locations.push_back(Leg{step}.at(0));
  return locations;
}

Rates RecordingAnalyser::rates_of(const solver::Protocol& protocol) const {
  return plan_.rates(protocol.duration() / protocol.beats.size());
}

/// Every `stride`th sample of the solver's.
void RecordingAnalyser::take(solver::Wave wave, std::size_t site, std::size_t stride, const solver::Network& network,
                             const solver::Protocol& protocol) {
  // Away from a Windkessel the PPG assumes that as much blood leaves as enters, which a start-up breaks.
  std::optional<Bed> bed = geometry_.bed(site);
  if (bed && !bed->windkessel && protocol.start != solver::Start::periodic) bed.reset();
  const double rate = rates_.fine() / stride;
  take_recording(std::move(wave), stride, waves_, [&](SiteWaves& taken) {
    if (!bed) return;
    if (protocol.outlet_changes.empty()) return ppg_of_recording(taken.pressure, taken.flow, *bed, taken.ppg);
    ppg_under_change(taken.pressure, taken.flow, *bed, network, protocol, rate, taken.ppg);
  });
  waves_.medium = geometry_.medium(site, rate);
  waves_.medium.repeating_samples =
      protocol.start == solver::Start::periodic ? protocol.beats.front().period * rate : 1;
}

void RecordingAnalyser::store(std::size_t site, std::span<const FilteredSignal> filtered, Measurement& result) {
  const auto place = [&](std::vector<float>& all, std::size_t k) {
    return std::span(all).subspan((k * plan_.stored_sites + site) * result.samples, result.samples);
  };
  for (std::size_t k = 0; k < plan_.signals.size(); ++k) {
    storer_.store(waves_, plan_.signals[k], rates_, /*is_recording=*/true, place(result.signals, k));
  }
  for (std::size_t k = 0; k < filtered.size(); ++k) {
    storer_.store(storer_.filter(waves_, filtered[k], rates_.fine()), rates_, /*is_recording=*/true,
                  place(result.filtered, k), filtered[k].is_scaled);
  }
}

/// What lies before the first stored sample is NaN.
void RecordingAnalyser::label(std::size_t site, const solver::Protocol& protocol, const UsualBeat& usual,
                              std::span<const FilteredSignal> filtered, Measurement& result) {
  const double rate = rates_.analysed;
  const auto stored = [lead_in = rates_.lead_in / rates_.fine()](double time) {
    return time >= lead_in ? time - lead_in : not_found;
  };
  const std::size_t beats = protocol.beats.size(), sensor = place_of_ppg(filtered);
  const auto set = [&](std::size_t beat, std::size_t k, std::initializer_list<double> values) {
    for (const double value : values) result.beat_values[(k++ * plan_.stored_sites + site) * beats + beat] = value;
  };
  const std::vector<BeatLabel> labels = label_beats(waves_.pressure, rate, protocol, usual);
  for (std::size_t k = 0; k < beats; ++k) {
    if (!std::isnan(stored(labels[k].onset)))
      set(k, 0, {stored(labels[k].onset), labels[k].systolic, labels[k].diastolic});
  }
  if (!plan_.has_arrival_times) return;
  if (sensor < filtered.size()) waves_.ppg = storer_.filter(waves_, filtered[sensor], rate);
  for (std::size_t k = 0; k < beats; ++k) {
    const double onset = labels[k].onset, own = k + 1 < beats ? protocol.beats[k].period : usual.period;
    if (std::isnan(onset)) continue;
    const double next = k + 1 < beats && !std::isnan(labels[k + 1].onset) ? labels[k + 1].onset : onset + own;
    const auto [foot, peak] = ppg_beat_at(waves_.ppg, onset * rate, next * rate, std::min(own, usual.period) * rate);
    if (stored(foot / rate) < result.beat_times[k] - earliest_arrival) continue;
    set(k, 3,
        {stored(foot / rate), std::isnan(labels[k].systolic) ? not_found : stored(peak / rate),
         (stored(foot / rate) - result.beat_times[beats + k]) / units::ms});
  }
}

/// Over what is stored, to which it cuts the waves.
void RecordingAnalyser::summarise_site(std::size_t site, Measurement& result) {
  const std::ptrdiff_t cut = rates_.lead_in / rates_.refinement;
  for (std::vector<double>* wave : {&waves_.pressure, &waves_.flow, &waves_.area, &waves_.velocity})
    wave->erase(wave->begin(), wave->begin() + cut);
  std::vector<double> values;
  Columns columns(values);
  add_site_columns(columns, plan_, waves_, rates_.analysed, geometry_.distance(site));
  result.site_values.resize(values.size() * plan_.stored_sites);
  for (std::size_t k = 0; k < values.size(); ++k) result.site_values[k * plan_.stored_sites + site] = values[k];
}

Measurement RecordingAnalyser::measure(const solver::Network& network, const solver::Protocol& protocol,
                                       solver::Recording recording, std::span<const UsualBeat> usual,
                                       std::span<const FilteredSignal> filtered, const Timing& timing) {
  const Rates& rates = rates_ = rates_of(protocol);
  const double duration = protocol.duration() - timing.lead_in;
  rates_.lead_in = std::lround(protocol.duration() * rates.fine()) - std::lround(duration * rates.fine());
  const std::size_t sites = plan_.stored_sites, beats = protocol.beats.size();
  const std::size_t samples = std::lround(duration * rates.stored);
  if (samples == 0) throw solver::SubjectFailure("the recording is shorter than one sample");
  Measurement result{
      .samples = samples,
      .signals = std::vector<float>(plan_.signals.size() * sites * samples),
      .filtered = std::vector<float>(filtered.size() * sites * samples),
      .beat_values = std::vector<double>(beat_quantities().size() * sites * beats, not_found),
      .beat_times = beat_times_of(protocol, timing.r_waves, rates.lead_in / rates.fine(), plan_.has_arrival_times)};
  geometry_.locate(network);
  std::vector<solver::Wave>& waves = recording.waves;
  Columns subject_columns(result.subject_values);
  add_subject_columns(subject_columns, network, protocol, [&](const solver::Inflow& beat, double start) {
    if (plan_.is_inflow_given) return beat.period * solver::mean_flow(beat);
    const auto pumped = [&](const std::vector<double>& flow) {
      const auto at = [&](double time) {
        return flow.begin() + std::min(std::lround(time * rates.fine()), std::ssize(flow));
      };
      return std::accumulate(at(start), at(start + beat.period), 0.0);
    };
    std::size_t place = sites;
    double sum = geometry_.direction(plan_.inlet_site) * pumped(waves[place].flow);
    for (const Step& step : plan_.further_branches) sum += (step.reversed ? -1 : 1) * pumped(waves[++place].flow);
    return sum / rates.fine();
  });
  if (plan_.has_ventricle && !plan_.signals.empty()) {
    result.ventricle =
        store_ventricle(std::move(recording.ventricle_pressure), std::move(recording.ventricle_volume), rates,
                        /*is_recording=*/true, samples, storer_);
  }

  for (std::size_t i = 0; i < sites; ++i) {
    take(rates.refinement > 1 ? solver::Wave(waves[i]) : std::move(waves[i]), i, 1, network, protocol);
    store(i, filtered, result);
    if (rates.refinement > 1) take(std::move(waves[i]), i, rates.refinement, network, protocol);
    label(i, protocol, usual[i], filtered, result);
    summarise_site(i, result);
  }
  return result;
}

}  // namespace pulsemill::analysis
