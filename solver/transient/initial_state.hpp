#pragma once

#include <vector>

#include "solver/periodic/spectra.hpp"
#include "solver/transient/flow_equations.hpp"

namespace pulsemill::solver {

/// No flow, and `pressure[i]` at point i. Each outlet takes the pressure of its vessel.
std::vector<double> state_at_rest(const Mesh& mesh, const FlowEquations& equations,
                                  const std::vector<double>& pressure);

/// The repeating beat at time 0.
std::vector<double> state_of_beat(const Mesh& mesh, const FlowEquations& equations, const Spectra& spectra);

}  // namespace pulsemill::solver
