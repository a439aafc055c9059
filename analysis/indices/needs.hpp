#pragma once

#include <vector>

#include "analysis/plan/plan.hpp"

namespace pulsemill::analysis {

/// How much of a site is worked out, beyond the extremes and means of its signals.
struct SiteNeed {
  bool is_measured = false;
  bool ppg = false;  ///< and the site's place
  bool pressure_points = false, ppg_points = false;
  bool arrival = false;
  bool beat = false;  ///< kept for a transit time

  [[nodiscard]] bool has_statistics_alone() const { return !(ppg || pressure_points || ppg_points); }
};

/// What must be worked out for the signals and the chosen indices of a plan.
struct Needs {
  std::vector<SiteNeed> sites;
  std::vector<bool> of_subject;  ///< the built-in indices, then those of the plan
  std::vector<bool> filters;
};

/// The quantities are the plan's indices of a site, and its built-in ones of the subject.
Needs needs_of(const Plan& plan, const std::vector<solver::Quantity>& of_sites,
               const std::vector<solver::Quantity>& built_in);

}  // namespace pulsemill::analysis
