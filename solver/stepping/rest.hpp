#pragma once

#include <vector>

#include "solver/stepping/drive.hpp"
#include "solver/stepping/flow_equations.hpp"

namespace pulsemill::solver {

/// No flow, and `pressure[i]` at point i. Each outlet takes the pressure of its vessel. Starts the drive there.
std::vector<double> state_at_rest(const Mesh& mesh, const FlowEquations& equations, const std::vector<double>& pressure,
                                  Drive& drive);

}  // namespace pulsemill::solver
