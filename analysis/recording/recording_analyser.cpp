#include "analysis/recording/recording_analyser.hpp"

#include <cmath>
#include <numeric>
#include <utility>

#include "analysis/indices/heart.hpp"
#include "analysis/indices/site.hpp"
#include "analysis/indices/ventricle.hpp"
#include "analysis/indices/vessels.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::analysis {
namespace {

void add_site_columns(Columns& columns, const Plan& plan, const SiteWaves& waves, double rate, double distance) {
  add_statistics(columns, waves, rate);
  add_place(columns, plan, waves, rate, distance);
}

/// The heart's figures are means over the whole beats. `volume(beat, its start)` is what one pumps.
void add_subject_columns(Columns& columns, const solver::Network& network, const solver::Protocol& protocol,
                         const std::function<double(const solver::Inflow&, double)>& volume) {
  const std::size_t beats = protocol.beats.size() - (protocol.ends_in_remnant && protocol.beats.size() > 1 ? 1 : 0);
  double time = 0, pumped = 0;
  for (const solver::Inflow& beat : std::span(protocol.beats).first(beats)) {
    pumped += volume(beat, time);
    time += beat.period;
  }
  add_heart_output(columns, pumped / time, time / beats);
  add_network_totals(columns, network);
}

}  // namespace

std::vector<solver::Quantity> RecordingAnalyser::site_quantities() const {
  return describe_columns([&](Columns& columns) { add_site_columns(columns, plan_, {}, 1, 0); });
}

std::vector<solver::Quantity> RecordingAnalyser::subject_quantities() const {
  return describe_columns([&](Columns& columns) { add_subject_columns(columns, {}, {}, {}); });
}

std::vector<solver::Quantity> RecordingAnalyser::beat_quantities() {
  return {{"beat_onset", "s", "time of the foot of each beat's pressure"},
          {"beat_SBP", "mmHg", "systolic pressure of each beat"},
          {"beat_DBP", "mmHg", "diastolic pressure before each beat's upstroke"}};
}

std::vector<solver::Location> RecordingAnalyser::locations() const {
  std::vector<solver::Location> locations;
  for (const Site& site : std::span(plan_.sites).first(plan_.stored_sites)) locations.push_back(site.location);
  if (!plan_.is_inflow_given) locations.push_back(plan_.sites[plan_.inlet_site].location);
  return locations;
}

Rates RecordingAnalyser::rates_of(const solver::Protocol& protocol) const {
  return {plan_, protocol.duration() / protocol.beats.size()};
}

Measurement RecordingAnalyser::measure(const solver::Network& network, const solver::Protocol& protocol,
                                       solver::Recording recording, std::span<const UsualBeat> usual) {
  const Rates rates = rates_of(protocol);
  const std::size_t sites = plan_.stored_sites, beats = protocol.beats.size();
  const std::size_t samples = std::lround(protocol.duration() * rates.stored);
  if (samples == 0) throw solver::SubjectFailure("the recording is shorter than one sample");
  Measurement result{.samples = samples,
                     .signals = std::vector<float>(plan_.signals.size() * sites * samples),
                     .beat_values = std::vector<double>(beat_quantities().size() * sites * beats)};
  survey_.survey(network);
  std::vector<solver::Wave>& waves = recording.waves;
  Columns subject_columns(result.subject_values);
  add_subject_columns(subject_columns, network, protocol, [&](const solver::Inflow& beat, double start) {
    if (plan_.is_inflow_given) return beat.period * solver::mean_flow(beat);
    const std::vector<double>& flow = waves.back().flow;
    const auto at = [&](double time) {
      return flow.begin() + std::min(std::lround(time * rates.fine()), std::ssize(flow));
    };
    return survey_.direction(plan_.inlet_site) * std::accumulate(at(start), at(start + beat.period), 0.0) /
           rates.fine();
  });
  if (plan_.has_ventricle && !plan_.signals.empty()) {
    result.ventricle =
        store_ventricle(std::move(recording.ventricle_pressure), std::move(recording.ventricle_volume), rates,
                        /*is_recording=*/true, samples, storer_);
  }

  SiteWaves site;
  std::vector<double> values;
  for (std::size_t i = 0; i < sites; ++i) {
    // Away from a Windkessel the PPG assumes that as much blood leaves as enters, which a start-up breaks.
    std::optional<Bed> bed = survey_.bed(i);
    if (bed && bed->windkessel == nullptr && protocol.start != solver::Start::periodic) bed.reset();

    take_recording(rates.refinement > 1 ? solver::Wave(waves[i]) : std::move(waves[i]), 1, bed, site);
    for (std::size_t k = 0; k < plan_.signals.size(); ++k) {
      storer_.store(site[plan_.signals[k]], plan_.signals[k], rates, /*is_recording=*/true,
                    std::span(result.signals).subspan((k * sites + i) * samples, samples));
    }
    if (rates.refinement > 1) take_recording(std::move(waves[i]), rates.refinement, bed, site);

    Columns columns(values);
    add_site_columns(columns, plan_, site, rates.analysed, survey_.distance(i));
    result.site_values.resize(values.size() * sites);
    for (std::size_t k = 0; k < values.size(); ++k) result.site_values[k * sites + i] = values[k];

    const std::vector<BeatLabel> labels = label_beats(site.pressure, rates.analysed, protocol, usual[i]);
    for (std::size_t beat = 0; beat < beats; ++beat) {
      std::size_t k = 0;
      for (const double value : {labels[beat].onset, labels[beat].systolic, labels[beat].diastolic}) {
        result.beat_values[(k++ * sites + i) * beats + beat] = value;
      }
    }
  }
  return result;
}

}  // namespace pulsemill::analysis
