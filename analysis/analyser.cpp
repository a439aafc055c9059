#include "analysis/analyser.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "analysis/beat/cutting.hpp"
#include "analysis/beat/ppg_beats.hpp"
#include "analysis/indices/arrival.hpp"
#include "analysis/indices/heart.hpp"
#include "analysis/indices/needs.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "analysis/indices/site.hpp"
#include "analysis/indices/stenoses.hpp"
#include "analysis/indices/ventricle.hpp"
#include "analysis/indices/vessels.hpp"
#include "analysis/plan/site_geometry.hpp"
#include "analysis/signals/stored_waves.hpp"
#include "base/text/messages.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::analysis {

namespace {

/// The built-in indices of a subject, in groups that are worked out together.
constexpr std::size_t built_in_groups = 7;

void add_built_ins(std::size_t group, Columns& columns, const Plan& plan, const Heart& heart, const RWave& r_wave,
                   const solver::Network& network, const solver::PeriodicSolution* solution) {
  if (group == 0) add_heart_output(columns, heart.direction * summarise(heart.inlet.flow).mean, heart.period);
  if (group == 1) add_ejection(columns, heart);
  if (group == 2) add_ejection_by_points(columns, heart);
  if (group == 3 && plan.has_ventricle) add_ventricle(columns, heart.ventricle);
  if (group == 4 && plan.has_vessels()) add_network_totals(columns, network);
  if (group == 5) add_stenoses(columns, plan.stenoses, network, solution);
  if (group == 6 && plan.has_arrival_times) add_r_wave(columns, r_wave);
}

std::vector<solver::Quantity> group_quantities(std::size_t group, const Plan& plan) {
  const SiteWaves inlet;
  return describe_columns([&](Columns& columns) { add_built_ins(group, columns, plan, {inlet}, {}, {}, nullptr); });
}

/// Copies sites and indices from one plan to another as they are first needed, and gives their new places.
class Narrower {
 public:
  explicit Narrower(const Plan& whole) : narrow(whole), whole_(whole), built_in_(built_in_quantities(whole).size()) {
    narrow.sites.clear();
    narrow.stored_sites = 0;
    narrow.paths.clear();
    narrow.signals.clear();
    narrow.indices.clear();
    narrow.filters.clear();
    narrow.chosen.reset();
    narrow.inlet_site = site(whole.inlet_site);
  }

  Term term(const Term& old) {
    if (old.is_input) return old;
    if (old.site) return {site(*old.site), old.column};
    return {std::nullopt, old.column < built_in_ ? old.column : built_in_ + index(old.column - built_in_)};
  }

  Plan narrow;

 private:
  std::size_t site(std::size_t old) {
    const auto [place, is_new] = sites_.try_emplace(old, narrow.sites.size());
    if (is_new) narrow.sites.push_back(whole_.sites[old]);
    return place->second;
  }

  std::size_t index(std::size_t old) {
    if (const auto place = indices_.find(old); place != indices_.end()) return place->second;
    Index copy = whole_.indices[old];
    for (Term& read : copy.terms) read = term(read);
    for (std::size_t& read : copy.sites) read = site(read);
    narrow.indices.push_back(std::move(copy));
    return indices_[old] = narrow.indices.size() - 1;
  }

  const Plan& whole_;
  std::size_t built_in_;
  std::map<std::size_t, std::size_t> sites_, indices_;
};

}  // namespace

std::vector<solver::Quantity> site_quantities(const Plan& plan) {
  return describe_columns([&](Columns& columns) { add_site_indices(columns, plan, {}, 1, 0, 0); });
}

std::vector<solver::Quantity> built_in_quantities(const Plan& plan) {
  std::vector<solver::Quantity> all;
  for (std::size_t group = 0; group < built_in_groups; ++group) {
    std::ranges::move(group_quantities(group, plan), std::back_inserter(all));
  }
  return all;
}

std::set<std::string> indices_of_points(const Plan& plan) {
  std::set<std::string> names = name_columns([](Columns& columns) { add_ejection_by_points(columns, {SiteWaves{}}); });
  names.merge(indices_of_pressure_points());
  names.merge(indices_of_ppg_points());
  if (plan.has_arrival_times) names.insert("PAT");
  const Analyser analyser(plan);
  const auto is_of_points = [&](const Term& term) {
    return !term.is_input &&
           names.contains((term.site ? analyser.site_quantities() : analyser.subject_quantities())[term.column].name);
  };
  for (const Index& index : plan.indices) {
    if (std::ranges::any_of(index.terms, is_of_points)) names.insert(index.name);
  }
  return names;
}

class Analyser::Workspace {
 public:
  explicit Workspace(Plan wanted)
      : plan(std::move(wanted)),
        of_sites(analysis::site_quantities(plan)),
        of_subject(built_in_quantities(plan)),
        needs_(needs_of(plan, of_sites, of_subject)),
        results_(plan.sites.size()) {
    for (std::size_t i = 0; i < plan.stored_sites; ++i) names.push_back(plan.sites[i].name);
    for (std::size_t group = 0; group < built_in_groups; ++group) {
      group_sizes_.push_back(group_quantities(group, plan).size());
    }
    for (const Signal signal : plan.signals) signals.push_back(describe(signal));
    for (const Index& index : plan.indices) of_subject.push_back(describe(index, plan, of_sites, of_subject));
    for (const Filter& filter : plan.filters) std::ranges::move(describe(filter), std::back_inserter(of_subject));
  }

  const Measurement& measure(const solver::Network& network, double period, const SampledBeat& beat, Person person,
                             std::span<const FilteredSignal> filtered) {
    filtered_ = filtered;
    r_wave_lead_ = person.r_wave_lead;
    start(network, period);
    if (!std::isnan(person.height) && !body_heights.contains(person.height)) {
      throw solver::SubjectFailure("the body's height is not between 0.1 and 3 m", "is its axis in another unit?");
    }
    plan.height = std::isnan(person.height) ? usual_height_ : person.height;
    const solver::PeriodicSolution& solution = beat(rates_.analysed);
    measurement_.diagnostics = solution.diagnostics();
    measure_site(solution, plan.inlet_site, inlet_);  // first, as the others are timed from it
    if (plan.inlet_branches.size() > 1) add_branches(solution);
    for (std::size_t i = 0; i < plan.sites.size(); ++i) {
      if (i != plan.inlet_site && needs_.sites[i].is_measured) measure_site(solution, i, waves_);
    }
    measure_built_ins(network, solution);
    add_defined(measurement_.subject_values, plan, needs_, results_, network, solution, person);
    if (solution.heart() != nullptr && !signals.empty()) store_heart(*solution.heart());
    if (rates_.refinement > 1 && !signals.empty()) store_sites(beat(rates_.fine()));
    return measurement_;
  }

  Plan plan;
  std::vector<std::string> names;
  std::vector<solver::Quantity> signals, of_sites, of_subject;

 private:
  [[nodiscard]] Heart heart(const solver::PeriodicSolution& solution) const {
    return {plan.inlet_branches.size() > 1 ? all_branches_ : inlet_, geometry_.direction(plan.inlet_site),
            rates_.analysed, solution.period(), solution.heart()};
  }

  /// The inlet's site is in one segment, and the heart feeds all that meet there.
  void add_branches(const solver::PeriodicSolution& solution) {
    all_branches_ = inlet_;
    std::ranges::fill(all_branches_.flow, 0);
    std::vector<double> flow(inlet_.flow.size());
    for (const Step& step : plan.inlet_branches) {
      copy_around(solution.wave(Leg{step}.at(0)).flow, inlet_.onset, flow);
      const double sign = step.direction() * geometry_.direction(plan.inlet_site);
      for (std::size_t n = 0; n < flow.size(); ++n) all_branches_.flow[n] += sign * flow[n];
    }
  }

  void measure_built_ins(const solver::Network& network, const solver::PeriodicSolution& solution) {
    std::vector<double>& values = measurement_.subject_values;
    Columns columns(values);
    for (std::size_t group = 0; group < built_in_groups; ++group) {
      const auto first = needs_.of_subject.begin() + std::ssize(values), last = first + group_sizes_[group];
      if (std::find(first, last, true) != last) {
        add_built_ins(group, columns, plan, heart(solution), r_wave_, network, &solution);
      } else {
        values.insert(values.end(), group_sizes_[group], not_found);
      }
    }
  }

  void store_heart(const solver::HeartBeat& beat) {
    std::vector<double> pressure, volume;
    for (long n = 0; n < std::lround(beat.period * rates_.fine()); ++n) {
      const solver::HeartInstant instant = beat.at(n / rates_.fine());
      pressure.push_back(instant.pressure);
      volume.push_back(instant.volume);
    }
    measurement_.ventricle = store_ventricle(std::move(pressure), std::move(volume), rates_, /*is_recording=*/false,
                                             measurement_.samples, storer_);
  }

  void start(const solver::Network& network, double period) {
    rates_ = plan.rates(period);
    measurement_.samples = std::lround(period * rates_.stored);
    if (measurement_.samples == 0) throw solver::SubjectFailure("the beat is shorter than one sample");
    measurement_.signals.resize(signals.size() * plan.stored_sites * measurement_.samples);
    measurement_.filtered.resize(filtered_.size() * plan.stored_sites * measurement_.samples);
    measurement_.site_values.resize(of_sites.size() * plan.stored_sites, not_found);
    geometry_.locate(network);
    has_ports_ = !network.ports.empty();
  }

  /// At the rate of the analysis.
  void measure_site(const solver::PeriodicSolution& solution, std::size_t i, SiteWaves& waves) {
    results_[i].distance = geometry_.distance(i);
    const SiteNeed& need = needs_.sites[i];
    const std::optional<Bed> bed = need.ppg ? geometry_.bed(i) : std::nullopt;
    const solver::Wave wave = solution.wave(plan.sites[i].location);
    if (i == plan.inlet_site) {
      ejection_ = find_ejection(std::span(wave.flow).first(solution.beat_samples()), geometry_.direction(i));
      r_wave_ = r_wave_of(r_wave_lead_, solution.heart(), ejection_, solution.beat_samples(), rates_.analysed);
      if (has_ports_) ejection_.foot.reset();  // their pulses may come first
    }
    // The published analysis cuts at a kink, and times fiducial points, PPGs and transits from a beat's minimum,
    // wherever it is.
    const bool is_published = plan.transit_rule == TransitRule::published;
    UpstrokeWindow upstroke = ejection_.upstroke_after(geometry_.travel_time(i) * rates_.analysed);
    upstroke.takes_kink = is_published;
    take_beat(solution, wave, bed, waves, upstroke, is_published ? 0 : ejection_.length);
    waves.medium = geometry_.medium(i, rates_.analysed);
    find_points(waves, rates_, need.pressure_points, need.ppg_points && bed);
    filter(waves, rates_.analysed, /*is_stored=*/i < plan.stored_sites && rates_.refinement == 1 && !signals.empty(),
           bed.has_value());
    const double foot = bed && plan.has_arrival_times ? ppg_foot(waves) : not_found;
    const bool is_of_pulse = std::remainder(foot - waves.onset, waves.period) < latest_ppg_rise * waves.period;
    waves.arrival = is_of_pulse ? arrival_time(foot / rates_.analysed, r_wave_, solution.period()) : not_found;
    keep(i, waves);
  }

  /// All the signals of the sensors if they are to be stored, and otherwise at most the PPG.
  void filter(const SiteWaves& waves, double rate, bool is_stored, bool times_ppg = false) {
    responses_.resize(filtered_.size());
    for (std::size_t k = 0; k < filtered_.size(); ++k) {
      if (is_stored || (times_ppg && k == place_of_ppg(filtered_)))
        responses_[k] = storer_.filter(waves, filtered_[k], rate);
    }
  }

  /// In samples after the start of the inflow. NaN if a sensor filters the PPG and the caller gave no such signal.
  [[nodiscard]] double ppg_foot(const SiteWaves& waves) const {
    if (!plan.has_filtered_ppg) return waves.ppg_onset + foot_at_start(waves.ppg);
    const std::size_t k = place_of_ppg(filtered_);
    if (k == filtered_.size()) return not_found;
    return (filtered_[k].source == Signal::ppg ? waves.ppg_onset : waves.onset) + periodic_foot(responses_[k]);
  }

  /// Takes the stored sites again, at a fine rate that is above that of the analysis.
  void store_sites(const solver::PeriodicSolution& finer) {
    const int times = rates_.refinement;
    for (std::size_t i = 0; i < plan.stored_sites; ++i) {
      retake_beat(finer, plan.sites[i].location, geometry_.bed(i), times * results_[i].onset,
                  times * results_[i].ppg_onset, waves_);
      waves_.medium = geometry_.medium(i, rates_.fine());
      filter(waves_, rates_.fine(), /*is_stored=*/true);
      store(i, waves_);
    }
  }

  void store(std::size_t site, const SiteWaves& waves) {
    const std::size_t samples = measurement_.samples;
    for (std::size_t k = 0; k < plan.signals.size(); ++k) {
      storer_.store(waves, plan.signals[k], rates_, /*is_recording=*/false,
                    std::span(measurement_.signals).subspan((k * plan.stored_sites + site) * samples, samples));
    }
    for (std::size_t k = 0; k < filtered_.size(); ++k) {
      storer_.store(responses_[k], rates_, /*is_recording=*/false,
                    std::span(measurement_.filtered).subspan((k * plan.stored_sites + site) * samples, samples),
                    filtered_[k].is_ppg);
    }
  }

  void keep(std::size_t i, const SiteWaves& waves) {
    SiteResult& result = results_[i];
    result.onset = waves.onset;
    result.ppg_onset = waves.ppg_onset;
    result.ejection = waves.ejection;
    if (needs_.sites[i].beat) result.pressure = waves.pressure;
    Columns columns(result.values);
    if (needs_.sites[i].has_statistics_alone()) {
      add_statistics(columns, waves, rates_.analysed);
    } else {
      add_site_indices(columns, plan, waves, rates_.analysed, inlet_.onset, result.distance);
    }
    const std::size_t sites = plan.stored_sites;
    if (i >= sites) return;
    for (std::size_t k = 0; k < result.values.size(); ++k) measurement_.site_values[k * sites + i] = result.values[k];
    if (rates_.refinement == 1 && !signals.empty()) store(i, waves);
  }

  double usual_height_ = plan.height;
  SiteWaves all_branches_;
  Rates rates_;
  WaveStorer storer_;
  std::span<const FilteredSignal> filtered_;
  std::vector<std::vector<double>> responses_;  // of the site in hand, for each of those
  double r_wave_lead_ = not_found;
  RWave r_wave_;
  Needs needs_;
  std::vector<std::size_t> group_sizes_;
  std::vector<SiteResult> results_;
  SiteGeometry geometry_{plan};
  Ejection ejection_;
  bool has_ports_ = false;
  SiteWaves inlet_, waves_;
  Measurement measurement_;
};

Analyser::Analyser(Plan plan) : workspace_(std::make_unique<Workspace>(std::move(plan))) {}
Analyser::Analyser(Analyser&&) noexcept = default;
Analyser& Analyser::operator=(Analyser&&) noexcept = default;
Analyser::~Analyser() = default;

const std::vector<std::string>& Analyser::site_names() const { return workspace_->names; }
const std::vector<solver::Quantity>& Analyser::signals() const { return workspace_->signals; }
const std::vector<solver::Quantity>& Analyser::site_quantities() const { return workspace_->of_sites; }
const std::vector<solver::Quantity>& Analyser::subject_quantities() const { return workspace_->of_subject; }

std::vector<std::pair<std::string, std::string>> Analyser::attributes() const {
  return {{"transit_rule", workspace_->plan.transit_rule == TransitRule::published ? "published" : "exact"}};
}

const Measurement& Analyser::measure(const solver::Network& network, double period, const SampledBeat& beat,
                                     Person person, std::span<const FilteredSignal> filtered) {
  return workspace_->measure(network, period, beat, person, filtered);
}

Plan narrow_plan(const Plan& plan, const std::vector<Term>& terms) {
  Narrower narrower(plan);
  std::vector<Index> wanted;
  wanted.reserve(terms.size());
  for (const Term& term : terms) wanted.push_back({.terms = {narrower.term(term)}});
  narrower.narrow.indices.insert(narrower.narrow.indices.end(), wanted.begin(), wanted.end());
  const Plan& narrow = narrower.narrow;
  if (plan.has_filtered_ppg &&
      std::ranges::any_of(needs_of(narrow, site_quantities(narrow), built_in_quantities(narrow)).sites,
                          &SiteNeed::arrival)) {
    throw InputError(
        "PAT is timed on the sensor's PPG, and a fit or a calibration has no sensors; leave sensors.ppg out of it");
  }
  return std::move(narrower.narrow);
}

}  // namespace pulsemill::analysis
