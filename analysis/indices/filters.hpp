#pragma once

#include <cstdint>
#include <vector>

#include "analysis/plan.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::analysis {

enum class Verdict : std::uint8_t { within, too_low, too_high, missing };

/// A value that is NaN is missing, and so is any value if its limits depend on an age that is NaN.
Verdict judge(const Rule& rule, double value, double age);

/// The flag and the reason that a filter stores.
std::vector<solver::Quantity> describe(const Filter& filter);

}  // namespace pulsemill::analysis
