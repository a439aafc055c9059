#pragma once

#include "analysis/plan.hpp"
#include "io/config/analysis/sites.hpp"
#include "io/text/node.hpp"

namespace pulsemill::io {

/// Reads `analysis.indices` and `analysis.filters` into a plan whose other parts are set. An index may read any other,
/// wherever it is written: the plan lists each after those that it reads.
void read_indices(const Node& analysis, SiteReader& sites, analysis::Plan& plan);

}  // namespace pulsemill::io
