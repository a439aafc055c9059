#pragma once

#include <vector>

#include "solver/stepping/flow_equations.hpp"

namespace pulsemill::solver {

/// No flow, and `pressure[i]` at point i. Each outlet takes the pressure of its vessel.
std::vector<double> state_at_rest(const Mesh& mesh, const FlowEquations& equations,
                                  const std::vector<double>& pressure);

}  // namespace pulsemill::solver
