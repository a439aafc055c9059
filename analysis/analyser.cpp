#include "analysis/analyser.hpp"

#include <algorithm>
#include <optional>
#include <unordered_map>

#include "analysis/indices/defined.hpp"
#include "analysis/indices/filters.hpp"
#include "analysis/indices/heart.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "analysis/indices/site.hpp"
#include "analysis/indices/stenoses.hpp"
#include "analysis/indices/vessels.hpp"
#include "analysis/stored_waves.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::analysis {

/// How much of a site is worked out.
struct SiteNeed {
  bool points = false;  ///< or only its statistics
  bool beat = false;    ///< kept for a transit time
};

namespace {

void add_built_ins(Columns& columns, const Plan& plan, const Heart& heart, const solver::Network& network,
                   const solver::PeriodicSolution* solution) {
  add_heart_output(columns, heart);
  if (!plan.recording) {
    add_ejection(columns, heart);
    add_ejection_by_points(columns, heart);
  }
  if (plan.has_vessels()) add_network_totals(columns, network);
  if (!plan.recording) add_stenoses(columns, plan.stenoses, network, solution);
}

/// The descriptions of the columns that a function adds.
template <class Function>
std::vector<solver::Quantity> describe_columns(const Function& add) {
  std::vector<double> values;
  std::vector<solver::Quantity> quantities;
  Columns columns(values, &quantities);
  add(columns);
  return quantities;
}

double duration_of(const solver::Protocol& protocol) {
  double duration = 0;
  for (const solver::Inflow& beat : protocol.beats) duration += beat.period;
  return duration;
}

Rates rates_of(const Plan& plan, const solver::Protocol& protocol) {
  return {plan, duration_of(protocol) / protocol.beats.size()};
}

std::vector<SiteNeed> needs_of(const Plan& plan) {
  const std::size_t statistics = describe_columns([](Columns& columns) { add_statistics(columns, {}, 1); }).size();
  std::vector<SiteNeed> needs(plan.sites.size());
  const auto read = [&](const Term& term) {
    if (term.site && term.column >= statistics) needs[*term.site].points = true;
  };
  for (std::size_t i = 0; i < plan.stored_sites; ++i) needs[i].points = true;
  needs[plan.inlet_site].points = true;
  for (const Index& index : plan.indices) {
    std::ranges::for_each(index.terms, read);
    for (const std::size_t site : index.sites) needs[site].beat = true;
  }
  for (const Filter& filter : plan.filters) std::ranges::for_each(filter.rules, read, &Rule::term);
  return needs;
}

}  // namespace

std::vector<solver::Quantity> site_quantities(const Plan& plan) {
  return describe_columns([&](Columns& columns) { add_site_indices(columns, plan, {}, 1, 0, 0); });
}

std::vector<solver::Quantity> built_in_quantities(const Plan& plan) {
  const SiteWaves inlet;
  return describe_columns([&](Columns& columns) { add_built_ins(columns, plan, {inlet}, {}, nullptr); });
}

std::set<std::string> indices_of_points(const Plan& plan) {
  std::set<std::string> names;
  for (solver::Quantity& quantity : describe_columns([&](Columns& columns) {
         const Pulse pulse;
         add_pressure_points(columns, pulse);
         add_augmentation(columns, pulse);
         add_ppg_points(columns, pulse);
         add_shape_indices(columns, pulse, plan.height, /*is_pressure=*/false);
         add_ejection_by_points(columns, {SiteWaves{}});
       })) {
    names.insert(std::move(quantity.name));
  }
  const Analyser analyser(plan);
  const auto is_of_points = [&](const Term& term) {
    return names.contains((term.site ? analyser.site_quantities() : analyser.subject_quantities())[term.column].name);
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
        needs_(needs_of(plan)),
        results_(plan.sites.size()) {
    for (std::size_t i = 0; i < plan.stored_sites; ++i) names.push_back(plan.sites[i].name);
    for (const Signal signal : plan.signals) signals.push_back(describe(signal));
    for (const Index& index : plan.indices) of_subject.push_back(describe(index, plan, of_sites, of_subject));
    for (const Filter& filter : plan.filters) std::ranges::move(describe(filter), std::back_inserter(of_subject));
  }

  const Measurement& measure(const solver::Network& network, double period, const SampledBeat& beat, double age) {
    start(network, Rates(plan, period), period);
    const solver::PeriodicSolution& solution = beat(rates_.analysed);
    measurement_.diagnostics = solution.diagnostics();
    measure_sites(network, [&](std::size_t i, const Bed* bed, SiteWaves& waves) {
      take_beat(solution, plan.sites[i].location, needs_[i].points ? bed : nullptr, waves);
      if (needs_[i].points) find_points(waves, rates_, bed != nullptr);
    });
    Columns columns(measurement_.subject_values);
    add_built_ins(columns, plan, heart(period), network, &solution);
    add_defined(measurement_.subject_values, plan, results_, network, solution, age);

    if (const int times = rates_.refinement; times > 1) {
      const solver::PeriodicSolution& finer = beat(rates_.fine());
      store_sites(network, [&](std::size_t i, const Bed* bed, SiteWaves& waves) {
        retake_beat(finer, plan.sites[i].location, bed, times * results_[i].onset, times * results_[i].ppg_onset,
                    waves);
      });
    }
    return measurement_;
  }

  const Measurement& measure(const solver::Network& network, const solver::Protocol& protocol,
                             const solver::Recording& recording) {
    const double duration = duration_of(protocol);
    start(network, rates_of(plan, protocol), duration);
    const auto take_every = [&](std::size_t stride) {
      return [&, stride](std::size_t i, const Bed* bed, SiteWaves& waves) {
        // Away from a Windkessel the PPG assumes that as much blood leaves as enters, which a start-up breaks.
        const bool with_ppg =
            bed != nullptr && (bed->windkessel != nullptr || protocol.start == solver::Start::periodic);
        take_recording(recording.waves[i], stride, with_ppg ? bed : nullptr, waves);
      };
    };
    measure_sites(network, take_every(rates_.refinement));
    Columns columns(measurement_.subject_values);
    add_built_ins(columns, plan, heart(duration / protocol.beats.size()), network, nullptr);
    if (rates_.refinement > 1) store_sites(network, take_every(1));
    return measurement_;
  }

  Plan plan;
  std::vector<std::string> names;
  std::vector<solver::Quantity> signals, of_sites, of_subject;

 private:
  [[nodiscard]] double direction(const Site& site) const {
    return site.step != no_step && plan.routes[site.step].reversed ? -1 : 1;
  }

  [[nodiscard]] Heart heart(double period) const {
    return {inlet_, direction(plan.sites[plan.inlet_site]), rates_.analysed, period};
  }

  /// Notes where this subject's steps start, and which outlets it has.
  void survey(const solver::Network& network) {
    starts_.clear();
    for (const Step& step : plan.routes) {
      const std::size_t before = step.previous;
      starts_.push_back(before == no_step ? 0 : starts_[before] + network.segments[plan.routes[before].segment].length);
    }
    outflow_pressure_ = 0;
    for (std::size_t i = 0; i < network.outlets.size(); ++i) {
      outlet_at_[network.outlets[i].node] = i;
      outflow_pressure_ += network.outlets[i].outflow_pressure / network.outlets.size();
    }
  }

  [[nodiscard]] Bed bed_of(const Site& site, const solver::Network& network) const {
    Bed bed{.outflow_pressure = outflow_pressure_, .direction = direction(site)};
    if (share_before(plan.routes[site.step], site.location.fraction) < 1) return bed;
    const solver::Segment& segment = network.segments[site.location.segment];
    const auto found = outlet_at_.find(bed.direction > 0 ? segment.to_node : segment.from_node);
    if (found == outlet_at_.end()) return bed;
    const solver::Outlet& outlet = network.outlets[found->second];
    bed.outflow_pressure = outlet.outflow_pressure;
    if (outlet.r2 > 0 && outlet.compliance > 0) bed.windkessel = &outlet;
    return bed;
  }

  /// For waves of this duration, s.
  void start(const solver::Network& network, const Rates& rates, double duration) {
    rates_ = rates;
    measurement_.samples = std::lround(duration * rates.stored);
    if (measurement_.samples == 0) throw solver::SubjectFailure("the beat is shorter than one sample");
    measurement_.signals.resize(signals.size() * plan.stored_sites * measurement_.samples);
    measurement_.site_values.resize(of_sites.size() * plan.stored_sites);
    survey(network);
  }

  /// `take(i, its bed or null, waves)` fills in the waves of site i.
  void take_site(const solver::Network& network, std::size_t i, const auto& take, SiteWaves& waves) const {
    if (!plan.has_vessels()) return take(i, nullptr, waves);
    const Bed bed = bed_of(plan.sites[i], network);
    take(i, &bed, waves);
  }

  /// Takes every site at the rate of the analysis.
  void measure_sites(const solver::Network& network, const auto& take) {
    const auto measure_site = [&](std::size_t i, SiteWaves& waves) {
      if (const Site& site = plan.sites[i]; plan.has_vessels()) {
        const double share = share_before(plan.routes[site.step], site.location.fraction);
        results_[i].distance = starts_[site.step] + share * network.segments[site.location.segment].length;
      }
      take_site(network, i, take, waves);
      keep(i, waves);
    };
    measure_site(plan.inlet_site, inlet_);  // first, as the others are timed from it
    for (std::size_t i = 0; i < plan.sites.size(); ++i) {
      if (i != plan.inlet_site) measure_site(i, waves_);
    }
  }

  /// Takes the stored sites again, at a fine rate that is above that of the analysis.
  void store_sites(const solver::Network& network, const auto& take) {
    for (std::size_t i = 0; i < plan.stored_sites && !signals.empty(); ++i) {
      take_site(network, i, take, waves_);
      store(i, waves_);
    }
  }

  void store(std::size_t site, const SiteWaves& waves) {
    const std::size_t samples = measurement_.samples;
    for (std::size_t k = 0; k < plan.signals.size(); ++k) {
      storer_.store(waves[plan.signals[k]], plan.signals[k], rates_, plan.recording,
                    std::span(measurement_.signals).subspan((k * plan.stored_sites + site) * samples, samples));
    }
  }

  void keep(std::size_t i, const SiteWaves& waves) {
    SiteResult& result = results_[i];
    result.onset = waves.onset;
    result.ppg_onset = waves.ppg_onset;
    if (needs_[i].beat) result.pressure = waves.pressure;
    Columns columns(result.values);
    if (needs_[i].points) {
      add_site_indices(columns, plan, waves, rates_.analysed, inlet_.onset, result.distance);
    } else {
      add_statistics(columns, waves, rates_.analysed);
    }
    const std::size_t sites = plan.stored_sites;
    if (i >= sites) return;
    for (std::size_t k = 0; k < result.values.size(); ++k) measurement_.site_values[k * sites + i] = result.values[k];
    if (rates_.refinement == 1) store(i, waves);
  }

  Rates rates_;
  WaveStorer storer_;
  std::vector<SiteNeed> needs_;
  std::vector<SiteResult> results_;
  std::vector<double> starts_;                      // of each step, m from the inlet
  std::unordered_map<int, std::size_t> outlet_at_;  // by node, the same for every subject of a plan
  double outflow_pressure_ = 0;                     // the mean of the outlets', Pa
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

std::vector<solver::Location> Analyser::locations() const {
  std::vector<solver::Location> locations;
  for (const Site& site : workspace_->plan.sites) locations.push_back(site.location);
  return locations;
}

double Analyser::recording_rate(const solver::Protocol& protocol) const {
  return rates_of(workspace_->plan, protocol).fine();
}

const Measurement& Analyser::measure(const solver::Network& network, double period, const SampledBeat& beat,
                                     double age) {
  return workspace_->measure(network, period, beat, age);
}

const Measurement& Analyser::measure(const solver::Network& network, const solver::Protocol& protocol,
                                     const solver::Recording& recording) {
  return workspace_->measure(network, protocol, recording);
}

}  // namespace pulsemill::analysis
