/// @file
/// The solver for the periodic steady state, by harmonic balance.

#pragma once

#include <functional>
#include <memory>

#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::solver {

/// Solves directly for the periodic steady state, by harmonic balance, with time stepping as the fallback.
///
/// Keep one for many subjects: it reuses its memory and transform plans, but never an earlier solution, so a result
/// does not depend on what was solved before. Not thread-safe.
class PeriodicSolver {
 public:
  /// The settings apply to every later solve().
  explicit PeriodicSolver(Settings settings = {});
  /// Takes over the other solver's workspace.
  PeriodicSolver(PeriodicSolver&&) noexcept;
  /// Takes over the other solver's workspace.
  PeriodicSolver& operator=(PeriodicSolver&&) noexcept;
  /// Frees the workspace, and with it the last solution.
  ~PeriodicSolver();

  /// Solves one subject. The result is valid until the next call.
  ///
  /// Throws InvalidInput for an invalid network, and SubjectFailure with the reason if no solution is found.
  /// `between_steps`, if given, is called after every iteration or time step, and may throw to abandon the subject.
  const PeriodicSolution& solve(const Network& network, const Inflow& inflow,
                                const std::function<void()>& between_steps = {});

  /// The solution of the last solve(), which from now on gives its waves at this rate, Hz.
  const PeriodicSolution& sampled_at(double sample_rate);

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace pulsemill::solver
