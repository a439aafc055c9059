#include "solver/periodic/periodic_solver.hpp"

#include <utility>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/spectral_solution.hpp"

namespace pulsemill::solver {

class PeriodicSolver::Workspace {
 public:
  explicit Workspace(Settings settings) : settings_(std::move(settings)) {}

  const PeriodicSolution& solve(const Network& network, const Inflow& inflow,
                                const std::function<void()>& between_steps) {
    build_mesh(network, settings_, mesh_);
    const Diagnostics diagnostics = find_beat(network, inflow, settings_, balance_, between_steps);
    solution_.publish(inflow, diagnostics);
    solution_.sample_at(settings_.sample_rate, plans_);
    solution_.find_suction();
    return solution_;
  }

  const PeriodicSolution& sampled_at(double sample_rate) {
    if (sample_rate != solution_.sample_rate()) solution_.sample_at(sample_rate, plans_);
    return solution_;
  }

 private:
  Settings settings_;
  Mesh mesh_;
  FourierPlans plans_;
  HarmonicBalance balance_{mesh_, plans_};
  SpectralSolution solution_{mesh_, balance_.spectra()};
};

PeriodicSolver::PeriodicSolver(Settings settings) : workspace_(std::make_unique<Workspace>(std::move(settings))) {}
PeriodicSolver::PeriodicSolver(PeriodicSolver&&) noexcept = default;
PeriodicSolver& PeriodicSolver::operator=(PeriodicSolver&&) noexcept = default;
PeriodicSolver::~PeriodicSolver() = default;

const PeriodicSolution& PeriodicSolver::solve(const Network& network, const Inflow& inflow,
                                              const std::function<void()>& between_steps) {
  return workspace_->solve(network, inflow, between_steps);
}

const PeriodicSolution& PeriodicSolver::sampled_at(double sample_rate) { return workspace_->sampled_at(sample_rate); }

}  // namespace pulsemill::solver
