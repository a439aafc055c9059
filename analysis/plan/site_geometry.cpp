#include "analysis/plan/site_geometry.hpp"

#include <algorithm>

namespace pulsemill::analysis {

void SiteGeometry::locate(const solver::Network& network) {
  network_ = &network;
  starts_.clear();
  for (const Step& step : plan_.routes) {
    const std::size_t before = step.previous;
    starts_.push_back(before == no_step ? 0 : starts_[before] + network.segments[plan_.routes[before].segment].length);
  }
  crossing_times_.assign(network.segments.size(), 0);
  outflow_pressure_ = 0;
  auto heads = solver::hydrostatic_pressures(network);
  const auto head_at = [&](const solver::Outlet& outlet) { return heads.empty() ? 0 : heads[outlet.node]; };
  // A vein that has collapsed says nothing of the level.
  const auto is_open = [&](const solver::Outlet& outlet) {
    return head_at(outlet) >= 0 || outlet.outflow_pressure > 0;
  };
  const std::size_t open = std::ranges::count_if(network.outlets, is_open);
  for (std::size_t i = 0; i < network.outlets.size(); ++i) {
    const solver::Outlet& outlet = network.outlets[i];
    outlet_at_[outlet.node] = i;
    if (is_open(outlet)) outflow_pressure_ += (outlet.outflow_pressure - head_at(outlet)) / open;
  }
}

double SiteGeometry::direction(std::size_t site) const {
  const std::size_t step = plan_.sites[site].step;
  return step == no_step ? 1 : plan_.routes[step].direction();
}

double SiteGeometry::distance(std::size_t site) const {
  if (!plan_.has_vessels()) return 0;
  const auto& [name, location, step] = plan_.sites[site];
  return starts_[step] +
         share_before(plan_.routes[step], location.fraction) * network_->segments[location.segment].length;
}

double SiteGeometry::travel_time(std::size_t site) {
  const auto& [name, location, last] = plan_.sites[site];
  double time = 0;
  for (std::size_t step = last; step != no_step; step = plan_.routes[step].previous) {
    const solver::Segment& segment = network_->segments[plan_.routes[step].segment];
    double& crossing = crossing_times_[plan_.routes[step].segment];
    if (crossing == 0) crossing = segment.length / solver::wave_speed(segment.wall(0.5), network_->blood);
    time += crossing * (step == last ? share_before(plan_.routes[step], location.fraction) : 1);
  }
  return time;
}

std::optional<Bed> SiteGeometry::bed(std::size_t site) const {
  if (!plan_.has_vessels()) return std::nullopt;
  const auto& [name, location, step] = plan_.sites[site];
  const solver::Segment& segment = network_->segments[location.segment];
  const double head = solver::hydrostatic_pressure(segment, network_->blood, location.fraction);
  Bed bed{.outflow_pressure = solver::venous_pressure(outflow_pressure_, head), .direction = direction(site)};
  if (share_before(plan_.routes[step], location.fraction) < 1) return bed;
  const auto found = outlet_at_.find(bed.direction > 0 ? segment.to_node : segment.from_node);
  if (found == outlet_at_.end()) return bed;
  const solver::Outlet& outlet = network_->outlets[found->second];
  bed.outflow_pressure = outlet.outflow_pressure;
  bed.outlet = found->second;
  bed.windkessel = solver::volume_rate(outlet);
  return bed;
}

}  // namespace pulsemill::analysis
