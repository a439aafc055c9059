#include "analysis/recording_analyser.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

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

/// Keeps every `stride`th sample.
void thin(solver::Wave& wave, std::size_t stride) {
  for (std::vector<double>* signal : {&wave.pressure, &wave.flow, &wave.area}) {
    const std::size_t samples = (signal->size() + stride - 1) / stride;
    for (std::size_t n = 0; n < samples; ++n) (*signal)[n] = (*signal)[n * stride];
    signal->resize(samples);
  }
}

void add_site_columns(Columns& columns, const Plan& plan, const SiteWaves& waves, double rate, double distance,
                      const ProfileIndices& profile) {
  add_statistics(columns, waves, rate);
  add_place(columns, plan, waves, rate, distance);
  if (plan.has_derived_signals) add_profile_indices(columns, profile);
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

std::vector<solver::Quantity> RecordingAnalyser::site_quantities() const {
  return describe_columns([&](Columns& columns) { add_site_columns(columns, plan_, {}, 1, 0, {}); });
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
  for (const Step& step : plan_.inlet_branches) locations.push_back(Leg{step}.at(0));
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
  thin(wave, stride);
  std::vector<double> ppg(wave.flow.size(), not_found);
  if (bed && protocol.outlet_changes.empty()) {
    ppg_of_recording(wave.pressure, wave.flow, *bed, ppg);
  } else if (bed) {
    ppg_under_change(wave.pressure, wave.flow, *bed, network, protocol, rate, ppg);
  }
  take_recording(std::move(wave), std::move(ppg), waves_);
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
                  place(result.filtered, k), filtered[k].is_ppg);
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
  const ProfileIndices profile = plan_.has_derived_signals ? profile_indices(waves_, cut) : ProfileIndices{};
  for (std::vector<double>* wave : {&waves_.pressure, &waves_.flow, &waves_.area, &waves_.velocity})
    wave->erase(wave->begin(), wave->begin() + cut);
  std::vector<double> values;
  Columns columns(values);
  add_site_columns(columns, plan_, waves_, rates_.analysed, geometry_.distance(site), profile);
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
    double sum = 0;
    for (const Step& step : plan_.inlet_branches) sum += step.direction() * pumped(waves[place++].flow);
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
