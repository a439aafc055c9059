#pragma once

#include "solver/discretisation/mesh.hpp"

namespace pulsemill::solver {

inline constexpr double most_point_harmonics = 5e7;  ///< up to 6 GB for undamped iteration

/// The harmonics that the periodic beat needs. Throws SubjectFailure if they are too many, or too many for this mesh.
int count_harmonics(const Mesh& mesh, const Inflow& inflow, const Settings& settings);

}  // namespace pulsemill::solver
