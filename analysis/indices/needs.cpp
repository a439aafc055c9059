#include "analysis/indices/needs.hpp"

#include <algorithm>

#include "analysis/indices/site.hpp"

namespace pulsemill::analysis {

Needs needs_of(const Plan& plan, const std::vector<solver::Quantity>& of_sites,
               const std::vector<solver::Quantity>& built_in) {
  const std::size_t statistics = describe_columns([](Columns& columns) { add_statistics(columns, {}, 1); }).size();
  const std::set<std::string> of_pressure = indices_of_pressure_points(), of_ppg = indices_of_ppg_points();
  Needs needs{.sites = std::vector<SiteNeed>(plan.sites.size())};
  const auto read = [&](const Term& term) {
    if (term.is_input) return;
    if (!term.site) {
      needs.of_subject[term.column] = true;
      return;
    }
    SiteNeed& site = needs.sites[*term.site];
    site.is_measured = true;
    if (term.column < statistics) return;
    const std::string& name = of_sites[term.column].name;
    (of_pressure.contains(name) ? site.pressure_points : site.ppg) = true;
    site.arrival = site.arrival || name == "PAT";
    site.ppg_points = site.ppg_points || of_ppg.contains(name);
  };

  needs.sites[plan.inlet_site] = {.is_measured = true, .pressure_points = true};  // the heart's indices are from there
  for (std::size_t site = 0; site < plan.stored_sites && !plan.signals.empty(); ++site) {
    needs.sites[site].is_measured = needs.sites[site].ppg = true;
  }
  for (std::size_t column = 0; column < of_sites.size(); ++column) {
    for (std::size_t site = 0; site < plan.stored_sites && plan.has_chosen(of_sites[column].name); ++site) {
      read({site, column});
    }
  }
  for (const solver::Quantity& quantity : built_in) needs.of_subject.push_back(plan.has_chosen(quantity.name));
  for (const Index& index : plan.indices) needs.of_subject.push_back(plan.has_chosen(index.name));
  for (const Filter& filter : plan.filters) {
    needs.filters.push_back(plan.has_chosen(filter.name));
    if (needs.filters.back()) std::ranges::for_each(filter.rules, read, &Rule::term);
  }
  for (std::size_t i = plan.indices.size(); i-- > 0;) {  // an index reads earlier ones alone
    if (!needs.of_subject[built_in.size() + i]) continue;
    std::ranges::for_each(plan.indices[i].terms, read);
    for (const std::size_t site : plan.indices[i].sites) needs.sites[site].is_measured = needs.sites[site].beat = true;
  }
  return needs;
}

}  // namespace pulsemill::analysis
