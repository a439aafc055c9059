#pragma once

#include <string>

namespace pulsemill::solver {

/// Tries Settings::petsc_options on a throwaway TS and SNES, and so starts PETSc unless the text is empty.
/// Throws InvalidInput if they refuse it. Returns the options that neither took, each after a space.
std::string try_petsc_options(const std::string& text);

}  // namespace pulsemill::solver
