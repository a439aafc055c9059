#pragma once

#include "analysis/plan.hpp"
#include "io/text/node.hpp"
#include "population/population.hpp"

namespace pulsemill::io {

/// The key `output.sample_rate_hz` of a whole config, or its default.
double read_sample_rate(const Node& config);

/// Reads the keys `output` and `analysis` of a whole config; either may be absent. With no sites named, the middle of
/// each segment is a site under the segment's name. Throws InputError.
analysis::Plan read_plan(const Node& config, const population::Population& population);

}  // namespace pulsemill::io
