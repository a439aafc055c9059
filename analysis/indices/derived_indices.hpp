#pragma once

#include <set>
#include <string>

#include "analysis/indices/columns.hpp"
#include "analysis/signals/site_waves.hpp"

/// The indices of the derived signals. All are NaN for a site without a medium.
namespace pulsemill::analysis {

/// PSV, TAWSS and OSI, of a beat or of a whole multi-beat simulation.
void add_profile_indices(Columns& columns, const SiteWaves& site);

/// Those and RM, of a beat.
void add_derived_indices(Columns& columns, const SiteWaves& site);

std::set<std::string> derived_index_names();

}  // namespace pulsemill::analysis
