#include "analysis/indices/defined.hpp"

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "analysis/beat/summary.hpp"
#include "analysis/indices/vessels.hpp"
#include "analysis/signals/site_waves.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::analysis {
namespace {

double limit_at(const std::vector<double>& ages, const std::vector<double>& limits, double age) {
  if (ages.size() < 2 || age <= ages.front()) return limits.front();
  if (age >= ages.back()) return limits.back();
  const std::size_t i = std::ranges::upper_bound(ages, age) - ages.begin() - 1;
  if (limits[i] == limits[i + 1]) return limits[i];  // which may be infinite
  return std::lerp(limits[i], limits[i + 1], (age - ages[i]) / (ages[i + 1] - ages[i]));
}

using Kind = Index::Kind;

std::string units_of_ratio(const std::string& top, const std::string& bottom) {
  if (top == bottom) return "1";
  return bottom == "1" ? top : top + "/(" + bottom + ")";
}

/// One subject's indices. Routes overlap, so what is integrated along a whole step is kept for the next index.
class Evaluator {
 public:
  Evaluator(const std::vector<double>& values, const Plan& plan, const std::vector<SiteResult>& sites,
            const solver::Network& network, const solver::PeriodicSolution& solution, std::span<const double> inputs)
      : values_(values), plan_(plan), sites_(sites), network_(network), solution_(solution), inputs_(inputs) {}

  [[nodiscard]] double value(const Term& term) const {
    if (term.is_input) return inputs_[term.column];
    return term.site ? sites_[*term.site].values[term.column] : values_[term.column];
  }

  double value(const Index& index) {
    const auto term = [&](std::size_t i) { return value(index.terms[i]); };
    switch (index.kind) {
      case Kind::value:
        return term(0);
      case Kind::ratio:
        return quotient(term(0), term(1));
      case Kind::difference:
        return term(0) - term(1);
      case Kind::absolute_difference:
        return std::abs(term(0) - term(1));
      case Kind::highest:
        return highest(index.terms);
      case Kind::transit_time:
        return transit(index) / units::ms;
      case Kind::wave_speed:
        return std::abs(quotient(separation(index), transit(index)));
      case Kind::theoretical_wave_speed:
        return std::abs(quotient(separation(index), arrival(index.sites[1]) - arrival(index.sites[0])));
      case Kind::diastolic_wave_speed:
        return diastolic_speed(index);
      case Kind::peak_diameter:
      case Kind::mean_diameter:
        return diameter(network_, solution_, index.segments, index.kind == Kind::peak_diameter) / units::mm;
      case Kind::length:
        return length(index.segments) / units::mm;
      case Kind::reflection_coefficient:
        return reflection_coefficient(network_, *std::ranges::find(plan_.routes, index.segments[0], &Step::segment));
      case Kind::formula:
        return by_formula(index);
    }
    return not_found;
  }

 private:
  [[nodiscard]] double by_formula(const Index& index) const {
    std::vector<double> operands;
    operands.reserve(index.terms.size());
    for (const Term& term : index.terms) operands.push_back(value(term));
    const double result = index.formula(operands);
    return std::isfinite(result) ? result : not_found;
  }

  [[nodiscard]] double highest(const std::vector<Term>& terms) const {
    double best = value(terms[0]);
    for (const Term& term : terms) {
      if (const double next = value(term); next > best || std::isnan(next)) best = next;
    }
    return best;
  }

  [[nodiscard]] double length(const std::vector<std::size_t>& segments) const {
    double sum = 0;
    for (const std::size_t i : segments) sum += network_.segments[i].length;
    return sum;
  }

  [[nodiscard]] double separation(const Index& index) const {
    return sites_[index.sites[1]].distance - sites_[index.sites[0]].distance;
  }

  [[nodiscard]] double transit(const Index& index) const {
    const SiteResult &first = sites_[index.sites[0]], &second = sites_[index.sites[1]];
    const auto lag = static_cast<std::ptrdiff_t>(second.onset - first.onset);
    const double rate = solution_.sample_rate(), time_scale = Rates::time_scale_of(solution_.period());
    const double span = first.pressure.size() / rate;
    const double delay = transit_time(first.pressure, second.pressure, lag, rate / time_scale, plan_.transit_rule,
                                      /*reach=*/0.5, first.ejection) /
                         time_scale;
    // If the feet are in different beats, a period lies between them, which need not be a whole number of samples.
    return delay + std::round((lag / rate - delay) / span) * (span - solution_.period());
  }

  [[nodiscard]] std::vector<Leg> legs(std::size_t site) const {
    return legs_to(plan_.routes, plan_.sites[site].step, plan_.sites[site].location.fraction);
  }

  template <class Integral>
  double sum_along(const std::vector<Leg>& route, std::vector<double>& known, const Integral& integral) const {
    known.resize(2 * network_.segments.size(), not_found);
    double sum = 0;
    for (const Leg& leg : route) {
      if (leg.start == 0 && leg.end == 1) {
        double& whole = known[2 * leg.step.segment + (leg.step.reversed ? 1 : 0)];
        if (std::isnan(whole)) whole = integral(leg);
        sum += whole;
      } else {
        sum += integral(leg);
      }
    }
    return sum;
  }

  double arrival(std::size_t site) {
    return sum_along(legs(site), travel_times_, [&](const Leg& leg) { return travel_time(network_, leg); });
  }

  /// The mean, by length, over the vessel that is on the route to one of the sites but not to both.
  double diastolic_speed(const Index& index) {
    std::vector<Leg> route = legs(index.sites[0]), other = legs(index.sites[1]);
    drop_shared_start(route, other);
    route.insert(route.end(), other.begin(), other.end());
    const auto integral = [&](const Leg& leg) { return diastolic_speed_integral(network_, solution_, leg); };
    return quotient(sum_along(route, speed_integrals_, integral), length_of(network_, route));
  }

  const std::vector<double>& values_;
  const Plan& plan_;
  const std::vector<SiteResult>& sites_;
  const solver::Network& network_;
  const solver::PeriodicSolution& solution_;
  std::span<const double> inputs_;
  std::vector<double> travel_times_, speed_integrals_;
};

}  // namespace

Verdict judge(const Rule& rule, double value, double age) {
  if (std::isnan(value) || (rule.ages.size() > 1 && std::isnan(age))) return Verdict::missing;
  if (value < limit_at(rule.ages, rule.min, age)) return Verdict::too_low;
  return value > limit_at(rule.ages, rule.max, age) ? Verdict::too_high : Verdict::within;
}

std::vector<solver::Quantity> describe(const Filter& filter) {
  std::string reasons = "first rule broken: 0 = none";
  for (std::size_t i = 0; i < filter.rules.size(); ++i) {
    reasons += "; " + std::to_string(i + 1) + " = " + filter.rules[i].name;
  }
  return {{filter.name, "1", "1 if the subject keeps every rule of this filter, otherwise 0"},
          {filter.name + "_reason", "1", reasons}};
}

solver::Quantity describe(const Index& index, const Plan& plan, const std::vector<solver::Quantity>& of_sites,
                          const std::vector<solver::Quantity>& of_subject) {
  const auto term = [&](std::size_t i) {
    const auto& [site, column, is_input] = index.terms[i];
    solver::Quantity quantity = (site ? of_sites : of_subject)[column];
    if (site) quantity.long_name += " at " + plan.sites[*site].name;
    if (site) quantity.name = plan.sites[*site].name + "." + quantity.name;
    return quantity;
  };
  const auto between = [&] {
    return " from " + plan.sites[index.sites[0]].name + " to " + plan.sites[index.sites[1]].name;
  };
  const std::string rule = plan.transit_rule == TransitRule::published ? " (published rule: one sample too long)" : "";
  const auto units_and_meaning = [&]() -> std::pair<std::string, std::string> {
    switch (index.kind) {
      case Kind::value:
        return {term(0).units, term(0).long_name};
      case Kind::ratio:
        return {units_of_ratio(term(0).units, term(1).units), term(0).name + " over " + term(1).name};
      case Kind::difference:
        return {term(0).units, term(0).name + " minus " + term(1).name};
      case Kind::absolute_difference:
        return {term(0).units, "size of " + term(0).name + " minus " + term(1).name};
      case Kind::highest: {
        std::string names = term(0).name;
        for (std::size_t i = 1; i < index.terms.size(); ++i) names += ", " + term(i).name;
        return {term(0).units, "highest of " + names};
      }
      case Kind::transit_time:
        return {"ms", "foot-to-foot transit time" + rule + between()};
      case Kind::wave_speed:
        return {"m/s", "wave speed by foot-to-foot transit time" + rule + between()};
      case Kind::theoretical_wave_speed:
        return {"m/s", "theoretical wave speed at the reference pressure" + between()};
      case Kind::diastolic_wave_speed:
        return {"m/s", "theoretical wave speed at diastole" + between()};
      case Kind::peak_diameter:
        return {"mm", "peak diameter"};
      case Kind::mean_diameter:
        return {"mm", "mean diameter"};
      case Kind::length:
        return {"mm", "length"};
      case Kind::reflection_coefficient:
        return {"1", "reflection coefficient of a junction"};
      case Kind::formula:
        return {index.units, index.long_name};
    }
    return {};
  };
  const auto [units, meaning] = units_and_meaning();
  return {index.name, units, index.long_name.empty() ? meaning : index.long_name};
}

void add_defined(std::vector<double>& values, const Plan& plan, const Needs& needs,
                 const std::vector<SiteResult>& sites, const solver::Network& network,
                 const solver::PeriodicSolution& solution, const Person& person) {
  Evaluator subject(values, plan, sites, network, solution, person.inputs);
  for (const Index& index : plan.indices) {
    values.push_back(needs.of_subject[values.size()] ? subject.value(index) : not_found);
  }
  for (std::size_t i = 0; i < plan.filters.size(); ++i) {
    if (!needs.filters[i]) {
      values.insert(values.end(), 2, not_found);
      continue;
    }
    const Filter& filter = plan.filters[i];
    const auto broken = std::ranges::find_if(filter.rules, [&](const Rule& rule) {
      return judge(rule, subject.value(rule.term), person.age) != Verdict::within;
    });
    const bool kept = broken == filter.rules.end();
    values.push_back(kept ? 1 : 0);
    values.push_back(kept ? 0 : broken - filter.rules.begin() + 1);
  }
}

}  // namespace pulsemill::analysis
