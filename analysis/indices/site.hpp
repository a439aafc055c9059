#pragma once

#include <cstddef>
#include <set>
#include <string>

#include "analysis/indices/columns.hpp"
#include "analysis/plan/plan.hpp"
#include "analysis/signals/site_waves.hpp"

namespace pulsemill::analysis {

/// The extremes and means of the signals.
void add_statistics(Columns& columns, const SiteWaves& site, double sample_rate);

/// When the stored waves start, and where the site lies. `distance` is from the inlet, m.
void add_place(Columns& columns, const Plan& plan, const SiteWaves& site, double rate, double distance);

/// Every site index of a plan, the statistics first.
void add_site_indices(Columns& columns, const Plan& plan, const SiteWaves& site, double rate, std::size_t inlet_onset,
                      double distance);

/// The names of those that rest on the fiducial points of the pressure, and of the PPG.
std::set<std::string> indices_of_pressure_points();
std::set<std::string> indices_of_ppg_points();

/// The names of those that place the stored waves in time and along the vessels. Exports and plots need them.
inline const std::set<std::string> indices_of_place{"onset", "ppg_onset", "onset_delay", "distance"};

}  // namespace pulsemill::analysis
