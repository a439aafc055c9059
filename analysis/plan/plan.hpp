#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/beat/transit.hpp"
#include "analysis/plan/routes.hpp"
#include "analysis/signals/signals.hpp"
#include "base/formula.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::analysis {

/// A named cross-section.
struct Site {
  std::string name;
  solver::Location location;
  std::size_t step = no_step;  ///< the last of its route, in Plan::routes; none in a model without vessels
};

/// A number that an index or a filter reads: an index of one site, or of the subject if there is no site.
struct Term {
  std::optional<std::size_t> site;  ///< index into Plan::sites
  std::size_t column = 0;           ///< into site_quantities(), or into built_in_quantities() and then Plan::indices
  bool is_input = false;            ///< if so, `column` is into the subject's inputs instead. Only a formula reads one.

  bool operator==(const Term&) const = default;
};

/// An index of the subject that the config defines.
struct Index {
  enum class Kind : std::uint8_t {
    value,                   ///< of one term
    ratio,                   ///< of two terms
    difference,              ///< of two terms
    absolute_difference,     ///< of two terms
    highest,                 ///< of any number of terms
    transit_time,            ///< foot to foot, between two sites
    wave_speed,              ///< foot-to-foot pulse wave velocity (PWV), between two sites
    theoretical_wave_speed,  ///< PWV between two sites, from the travel time at the reference pressure
    diastolic_wave_speed,    ///< PWV between two sites, as the mean wave speed at diastole
    peak_diameter,           ///< of segments
    mean_diameter,           ///< of segments
    length,                  ///< of segments
    reflection_coefficient,  ///< at the far end of one segment
    formula,                 ///< of any number of terms
  };

  std::string name;
  std::string long_name;
  Kind kind = Kind::value;
  std::vector<Term> terms;            ///< may read earlier indices only
  std::vector<std::size_t> sites;     ///< indices into Plan::sites
  std::vector<std::size_t> segments;  ///< indices into Network::segments
  Formula formula;                    ///< its variables are the terms
  std::string units;                  ///< of a formula, as its author gives them
};

/// A term must lie within limits, ends included. They are linear in age between `ages`, and constant beyond.
struct Rule {
  std::string name;
  Term term;
  std::vector<double> ages;  ///< rising, years; as long as `min` and `max`
  std::vector<double> min;   ///< in the term's stored unit
  std::vector<double> max;
};

/// Stored as a flag under its name, and as the number of the first rule broken under `<name>_reason`.
struct Filter {
  std::string name;
  std::vector<Rule> rules;
};

/// What to measure and store for each subject.
struct Plan {
  std::vector<Site> sites;  ///< the stored ones in their order, then those that only indices need
  std::size_t stored_sites = 0;
  std::size_t inlet_site = 0;  ///< where the inflow enters
  std::vector<Step> routes;
  std::map<std::string, std::vector<std::size_t>> paths;  ///< the sites of each stored path, from the inlet on
  std::vector<Signal> signals;                            ///< stored; none for indices alone
  double sample_rate = 500;                               ///< of the stored signals, Hz
  double analysis_rate = 500;                             ///< at which a human beat is analysed, Hz
  TransitRule transit_rule = TransitRule::exact;
  std::vector<Index> indices;
  std::vector<Filter> filters;
  std::optional<std::set<std::string>>
      chosen;                ///< the indices and filters that are wanted, if not all; others may be NaN
  double height = 1.75;      ///< of the body, m, unless a subject has its own: the length in the stiffness index
  std::size_t stenoses = 0;  ///< in each subject
  bool has_derived_signals = false;  ///< whether one of them, or of their indices, is asked for
  std::vector<Step> inlet_branches;  ///< the segments that meet at the inlet, all of which the heart feeds
  bool has_arrival_times = false;    ///< the R wave and PAT; not without vessels, nor if the config has their names
  bool has_filtered_ppg = false;     ///< whether a sensor's response shapes the PPG that PAT is timed by
  bool has_ventricle = false;
  bool is_inflow_given = true;  ///< or found, from a ventricle or a pressure
  bool recording = false;       ///< a multi-beat simulation, not one periodic beat

  [[nodiscard]] bool has_chosen(const std::string& index) const { return !chosen || chosen->contains(index); }

  /// Of a subject whose beat lasts this long, s.
  [[nodiscard]] Rates rates(double period) const { return {analysis_rate, sample_rate, period}; }

  /// False for a lumped model, whose one segment is a stub: it has no routes and no PPG.
  [[nodiscard]] bool has_vessels() const { return !routes.empty(); }
};

}  // namespace pulsemill::analysis
