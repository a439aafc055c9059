#pragma once

#include <optional>

#include "simulation/study.hpp"

namespace pulsemill::simulation {

struct Cost {
  double seconds = 0;        ///< of one core, for the mean subject
  bool is_at_least = false;  ///< not even one subject was finished in the time allowed
};

/// Times a few subjects from all over the design, for a fraction of a second, or for 3 s if one takes that long.
/// Of a long multi-beat simulation it times the start. Nothing if none of them can be solved.
std::optional<Cost> estimate_cost(const Study& study);

}  // namespace pulsemill::simulation
