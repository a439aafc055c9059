#pragma once

#include <cstddef>

#include "analysis/indices/columns.hpp"
#include "solver/model/network.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

/// The drops across `count` stenoses, in the direction of their mean flow, and the peak velocity in their throats.
/// They are numbered from 1 by segment and then by position. Without a solution, or a stenosis, the values are NaN.
void add_stenoses(Columns& columns, std::size_t count, const solver::Network& network,
                  const solver::PeriodicSolution* solution);

}  // namespace pulsemill::analysis
