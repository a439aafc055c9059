#include "analysis/indices/derived_indices.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/beat/summary.hpp"
#include "analysis/signals/derived.hpp"

namespace pulsemill::analysis {
namespace {

std::vector<double> signal_or_none(const SiteWaves& site, std::vector<double> (*derive)(const SiteWaves&)) {
  return site.medium.segment != nullptr ? derive(site) : std::vector<double>{};
}

}  // namespace

void add_profile_indices(Columns& columns, const SiteWaves& site) {
  const Summary velocity = summarise(signal_or_none(site, centreline_velocity));
  std::vector<double> shear = signal_or_none(site, wall_shear_stress);
  const double net = std::abs(summarise(shear).mean);
  for (double& stress : shear) stress = std::abs(stress);
  const double size = summarise(shear).mean;
  columns.add("PSV", "m/s", "peak systolic velocity on the axis", std::max(velocity.max, -velocity.min));
  columns.add("TAWSS", "Pa", "time-averaged size of the wall shear stress", size);
  columns.add("OSI", "1", "oscillatory shear index", (1 - quotient(net, size)) / 2);
}

void add_derived_indices(Columns& columns, const SiteWaves& site) {
  add_profile_indices(columns, site);
  constexpr double least_pulse = 1e-3;  // mmHg; below it, the waves are the solver's error
  const double forward = summarise(signal_or_none(site, forward_pressure)).range();
  const double backward = summarise(signal_or_none(site, backward_pressure)).range();
  columns.add("RM", "1", "reflection magnitude: the backward wave's amplitude over the forward one's",
              forward > least_pulse ? backward / forward : not_found);
}

std::set<std::string> derived_index_names() {
  return name_columns([](Columns& columns) { add_derived_indices(columns, {}); });
}

}  // namespace pulsemill::analysis
