#pragma once

#include <set>
#include <string>

#include "analysis/indices/columns.hpp"
#include "analysis/signals/site_waves.hpp"

/// The indices of the derived signals. All are NaN for a site without a medium.
namespace pulsemill::analysis {

/// The indices of the velocity profile.
struct ProfileIndices {
  double peak_velocity = not_found;  ///< PSV, m/s
  double mean_shear = not_found;     ///< TAWSS, Pa
  double oscillation = not_found;    ///< OSI
};

/// Of a beat, or of a multi-beat simulation from its `first` sample on. The profile remembers the flow before that.
ProfileIndices profile_indices(const SiteWaves& site, std::size_t first = 0);

void add_profile_indices(Columns& columns, const ProfileIndices& profile);

/// Those and RM, of a beat.
void add_derived_indices(Columns& columns, const SiteWaves& site);

std::set<std::string> derived_index_names();

}  // namespace pulsemill::analysis
