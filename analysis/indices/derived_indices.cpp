#include "analysis/indices/derived_indices.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "analysis/beat/summary.hpp"
#include "analysis/signals/derived.hpp"

namespace pulsemill::analysis {
namespace {

std::vector<double> signal_or_none(const SiteWaves& site, std::vector<double> (*derive)(const SiteWaves&)) {
  return site.medium.segment != nullptr ? derive(site) : std::vector<double>{};
}

}  // namespace

ProfileIndices profile_indices(const SiteWaves& site, std::size_t first) {
  if (site.medium.segment == nullptr) return {};
  const std::vector<double> on_axis = centreline_velocity(site);
  std::vector<double> at_wall = wall_shear_stress(site);
  const Summary velocity = summarise(std::span(on_axis).subspan(first));
  const std::span<double> shear = std::span(at_wall).subspan(first);
  const double net = std::abs(summarise(shear).mean);
  for (double& stress : shear) stress = std::abs(stress);
  const double size = summarise(shear).mean;
  return {std::max(velocity.max, -velocity.min), size, (1 - quotient(net, size)) / 2};
}

void add_profile_indices(Columns& columns, const ProfileIndices& profile) {
  columns.add("PSV", "m/s", "peak systolic velocity on the axis", profile.peak_velocity);
  columns.add("TAWSS", "Pa", "time-averaged size of the wall shear stress", profile.mean_shear);
  columns.add("OSI", "1", "oscillatory shear index", profile.oscillation);
}

void add_derived_indices(Columns& columns, const SiteWaves& site) {
  add_profile_indices(columns, profile_indices(site));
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
