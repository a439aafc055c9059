#pragma once

#include <functional>
#include <memory>

#include "solver/model/network.hpp"
#include "solver/model/settings.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::solver {

/// Solves directly for the repeating beat. Keep one for many subjects: it reuses its memory and transform plans,
/// but never an earlier solution, so a result does not depend on what was solved before. Not thread-safe.
class PeriodicSolver {
 public:
  explicit PeriodicSolver(Settings settings = {});
  PeriodicSolver(PeriodicSolver&&) noexcept;
  PeriodicSolver& operator=(PeriodicSolver&&) noexcept;
  ~PeriodicSolver();

  /// The solution holds until the next call. Throws SubjectFailure with the reason if there is none.
  /// `between_steps`, if given, is called after every sweep or time step, and may throw to abandon the subject.
  const PeriodicSolution& solve(const Network& network, const Inflow& inflow,
                                const std::function<void()>& between_steps = {});

  /// The solution of the last `solve`, which from now on gives its waves at this rate, Hz.
  const PeriodicSolution& sampled_at(double sample_rate);

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace pulsemill::solver
