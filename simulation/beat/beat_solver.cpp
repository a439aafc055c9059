#include "simulation/beat/beat_solver.hpp"

namespace pulsemill::simulation {

/// A multi-beat simulation needs the subject's periodic beat only for its indices, so that takes the cheapest way.
solver::PeriodicSolver& BeatSolver::solver_for(const population::Model& model) {
  if (solver_) return *solver_;
  solver::Settings settings = settings_;
  if (model.protocol) {
    settings.first_method = solver::Method::plain_sweeps;
    if (model.protocol->start != solver::Start::periodic)
      settings.max_beats = 1;  // such a network may have no periodic steady state
  }
  return solver_.emplace(settings);
}

const population::Model& BeatSolver::adapt(const population::Model& model, const Interruption& interruption) {
  is_solved_ = false;
  if (!PhysiologicalAdaptation::is_needed_by(model)) return model;
  adapted_ = model;
  adaptation_.adapt(adapted_, [&] {
    const double flow = solver_for(model).solve(adapted_.network, adapted_.inflow, interruption).heart()->mean_flow();
    is_solved_ = true;
    return flow;
  });
  return adapted_;
}

analysis::SampledBeat BeatSolver::solve(const population::Model& model, const Interruption& interruption) {
  if (model.lumped) {
    return [this, &model, &load = *model.lumped](double rate) -> const solver::PeriodicSolution& {
      return lumped_.emplace(load, model.network, model.inflow, rate);
    };
  }
  solver::PeriodicSolver& solver = solver_for(model);
  if (!is_solved_) solver.solve(model.network, model.inflow, interruption);
  is_solved_ = true;
  return [&solver](double rate) -> const solver::PeriodicSolution& { return solver.sampled_at(rate); };
}

}  // namespace pulsemill::simulation
