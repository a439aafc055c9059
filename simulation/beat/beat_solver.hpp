#pragma once

#include <functional>
#include <optional>

#include "analysis/analyser.hpp"
#include "population/model.hpp"
#include "simulation/beat/adaptation.hpp"
#include "solver/lumped/lumped_solution.hpp"
#include "solver/periodic/periodic_solver.hpp"

namespace pulsemill::simulation {

/// Called often during long work. It throws to abandon the subject.
using Interruption = std::function<void()>;

/// What the analyser needs to know of a model beside its network. It holds as long as the model.
inline analysis::Person person_of(const population::Model& model) {
  return {model.age, model.height, model.inputs, model.r_wave_lead};
}

/// A model in, its periodic steady state out, whatever its kind. Keep one for many models of one study.
/// All throw solver::SubjectFailure.
class BeatSolver {
 public:
  explicit BeatSolver(const solver::Settings& settings) : settings_(settings), adaptation_(settings) {}

  /// The model itself, or a copy whose ventricle and beds have adapted, which holds until the next call.
  const population::Model& adapt(const population::Model& model, const Interruption& interruption);

  /// Of the model that `adapt` gave last. The beat holds as long as that does.
  analysis::SampledBeat solve(const population::Model& model, const Interruption& interruption);

  [[nodiscard]] const PhysiologicalAdaptation& adaptation() const { return adaptation_; }

 private:
  solver::PeriodicSolver& solver_for(const population::Model& model);

  solver::Settings settings_;
  PhysiologicalAdaptation adaptation_;
  population::Model adapted_;
  std::optional<solver::PeriodicSolver> solver_;
  bool is_solved_ = false;  // whether it already holds this model's beat
  std::optional<solver::LumpedSolution> lumped_;
};

}  // namespace pulsemill::simulation
