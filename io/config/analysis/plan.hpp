#pragma once

#include <functional>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "io/config/analysis/indices.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// Lets another section name a plan's sites and indices. Sites that are not stored join the plan as they are named.
struct PlanNames {
  const analysis::Plan& plan;
  SiteReader& sites;
  TermReader term;
};

/// Reads the keys `output` and `analysis` of a whole config; either may be absent. With no sites named, the middle of
/// each segment is a site under the segment's name. It then calls `read_more`, if that is given. Throws InputError.
analysis::Plan read_plan(const ConfigNode& config, const population::Population& population,
                         const std::function<void(const PlanNames&)>& read_more = {});

}  // namespace pulsemill::io
