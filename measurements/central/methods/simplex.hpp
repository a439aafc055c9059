#pragma once

#include <functional>
#include <span>
#include <vector>

namespace pulsemill::measurements::central {

using Cost = std::function<double(std::span<const double>)>;

/// The lowest point that TAO's Nelder–Mead finds in 1,000 evaluations, from a simplex 5 % of `start` wide.
/// It stops sooner when the costs at the corners agree within `tolerance`. No part of `start` may be 0.
/// `cost` must not throw; a value that is not finite counts as very high. Not collective.
std::vector<double> minimise(const Cost& cost, std::vector<double> start, double tolerance);

}  // namespace pulsemill::measurements::central
