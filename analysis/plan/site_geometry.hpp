#pragma once

#include <cstddef>
#include <optional>
#include <unordered_map>
#include <vector>

#include "analysis/beat/ppg.hpp"
#include "analysis/plan/plan.hpp"

namespace pulsemill::analysis {

/// Where a plan's sites lie in one subject's network.
class SiteGeometry {
 public:
  /// The plan must outlive this object, and each network its use.
  explicit SiteGeometry(const Plan& plan) : plan_(plan) {}
  void locate(const solver::Network& network);

  /// −1 if the route to the site runs against its segment.
  [[nodiscard]] double direction(std::size_t site) const;

  /// From the inlet along the route, m; 0 without vessels.
  [[nodiscard]] double distance(std::size_t site) const;

  /// Roughly how long a pulse takes for that, at each segment's wave speed in its middle, s.
  [[nodiscard]] double travel_time(std::size_t site);

  /// What a PPG there sees; nothing without vessels.
  [[nodiscard]] std::optional<Bed> bed(std::size_t site) const;

  /// What its derived signals need, at this sample rate in Hz. Empty unless the plan has any.
  [[nodiscard]] Medium medium(std::size_t site, double rate) const {
    return plan_.has_derived_signals ? Medium::at(*network_, plan_.sites[site].location, direction(site), rate)
                                     : Medium{};
  }

 private:
  const Plan& plan_;
  const solver::Network* network_ = nullptr;
  std::vector<double> starts_;                      // of each step, m from the inlet
  std::vector<double> crossing_times_;              // of each segment, s; 0 until it is needed
  std::unordered_map<int, std::size_t> outlet_at_;  // by node, the same for every subject of a plan
  double outflow_pressure_ = 0;                     // the mean of the outlets', at the inlet's level, Pa
};

}  // namespace pulsemill::analysis
