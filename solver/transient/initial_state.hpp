#pragma once

#include <vector>

#include "solver/periodic/spectra.hpp"
#include "solver/stepping/flow_equations.hpp"

namespace pulsemill::solver {

/// The repeating beat at time 0.
std::vector<double> state_of_beat(const Mesh& mesh, const FlowEquations& equations, const Spectra& spectra);

}  // namespace pulsemill::solver
