#pragma once

#include <vector>

#include "analysis/plan.hpp"

namespace pulsemill::analysis {

/// A plan that stores no site, and works out no more than these terms need. They are its last indices, in order.
Plan narrow_plan(const Plan& plan, const std::vector<Term>& terms);

}  // namespace pulsemill::analysis
