// The CPU time of analysing a subject, beside that of building and solving it.
//   cmake --build build --target analysis_benchmark && build/analysis_benchmark [CONFIG]
#include <algorithm>
#include <cstdio>
#include <ctime>
#include <functional>

#include "analysis/analyser.hpp"
#include "io/config/config.hpp"
#include "solver/periodic/periodic_solver.hpp"

int main(int argc, char** argv) {
  using namespace pulsemill;
  const io::Config config = io::load_config(argc > 1 ? argv[1] : "pwdb");
  solver::PeriodicSolver solver(config.settings);
  analysis::Analyser analyser(config.plan);
  const auto now = [] { return 1000.0 * std::clock() / CLOCKS_PER_SEC; };
  const std::uint64_t count = std::min<std::uint64_t>(300, config.population.size());
  double solving = 0, waves = 0, measuring = 0;
  for (std::uint64_t i = 0; i < count; ++i) {
    const double start = now();
    const population::Model model = config.population.model(1 + i * (config.population.size() / count));
    const solver::PeriodicSolution& solution = solver.solve(model.network, model.inflow);
    const double solved = now();
    analyser.measure(model.network, model.inflow.period, std::bind_front(&solver::PeriodicSolver::sampled_at, &solver),
                     {model.age});
    const double measured = now();
    // A run without analysis would need the stored waves too.
    for (std::size_t site = 0; site < config.plan.stored_sites; ++site) {
      static_cast<void>(solution.wave(config.plan.sites[site].location));
    }
    waves += now() - measured;
    measuring += measured - solved;
    solving += solved - start;
  }
  std::printf("CPU ms a subject: model and solver %.3f, stored waves %.3f, analysis %.3f\nAnalysis adds %.1f %%\n",
              solving / count, waves / count, (measuring - waves) / count,
              100 * (measuring - waves) / (solving + waves));
}
