#pragma once

#include "base/text/messages.hpp"
#include "population/population.hpp"

namespace pulsemill::population {

/// Says which end of a design factor's range gives impossible subjects, and how many more are impossible for other
/// reasons. It builds up to a thousand models from all over the design, and solves none.
Warnings find_impossible_ranges(const Population& population);

}  // namespace pulsemill::population
