#pragma once

#include <cstdint>
#include <vector>

#include "population/population.hpp"
#include "simulation/beat/beat_solver.hpp"
#include "simulation/fit/comparison.hpp"

namespace pulsemill::simulation::fit {

/// Where a search has ended.
struct Estimate {
  std::vector<double> point;  ///< of all the design factors
  Minimum minimum;            ///< in the case's own parameters
  int solves = 0;
};

/// Fits one subject after another. No result depends on an earlier one.
class Fitter {
 public:
  /// All must outlive this object. `fine` has the study's own settings, and is left with any model's beat.
  Fitter(const Problem& problem, const population::Population& population, const analysis::Plan& plan,
         BeatSolver& fine);

  /// Throws solver::SubjectFailure.
  Estimate fit(std::uint64_t subject, const Interruption& interruption);

  /// All the harmonics that a stored beat holds, of a subject's fitted model.
  Observation observe(std::uint64_t subject, const population::Model& model, const analysis::SampledBeat& beat);

  /// Throws InputError, naming it, if no measurement of any case changes with some parameter.
  void refuse_idle_unknowns(const Interruption& interruption);

 private:
  [[nodiscard]] std::vector<double> point_at(std::uint64_t subject, const std::vector<std::size_t>& unknowns,
                                             const std::vector<double>& z) const;
  Trial solve(BeatSolver& solver, std::uint64_t subject, const std::vector<double>& point, const Comparison& comparison,
              const Interruption& interruption);
  bool drop_influential(std::uint64_t subject, std::vector<std::size_t>& unknowns, const Interruption& interruption);

  const Problem& problem_;
  const population::Population& population_;
  BeatSolver coarse_;
  BeatSolver& fine_;
  Observer observer_;
};

}  // namespace pulsemill::simulation::fit
