#pragma once

#include <cstddef>

#include "analysis/plan.hpp"

namespace pulsemill::population {
struct Anatomy;
}

namespace pulsemill::io {

class Node;

/// What a plan needs to know of the subjects.
struct PlanContext {
  const population::Anatomy* anatomy = nullptr;  ///< null for a lumped model, whose one site is AorticRoot
  std::size_t stenoses = 0;                      ///< the most that a subject has
  bool recording = false;
};

/// The key `output.sample_rate_hz` of a whole config, or its default.
double read_sample_rate(const Node& config);

/// Reads the keys `output` and `analysis` of a whole config; either may be absent. With no sites named, the middle of
/// each segment is a site under the segment's name. Throws InputError.
analysis::Plan read_plan(const Node& config, const PlanContext& context);

}  // namespace pulsemill::io
