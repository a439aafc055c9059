// The periodic steady state, and then an early beat, in one elastic artery that ends in a Windkessel. All is in SI.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <numeric>

#include <pulsemill/solver/model/units.hpp>
#include <pulsemill/solver/periodic/periodic_solver.hpp>
#include <pulsemill/solver/transient/recorder.hpp>

int main() {
  using namespace pulsemill::solver;
  using pulsemill::units::mmhg;

  const auto wall = [](double /*fraction of the length*/) { return Wall{.radius = 0.012, .stiffness = 480}; };
  const Network network{
      .blood = {.density = 1060, .viscosity = 0.004},
      .segments =
          {{.name = "aorta", .from_node = 1, .to_node = 2, .length = 0.25, .reference_pressure = 1e4, .wall = wall}},
      .outlets = {{.node = 2, .r1 = 1.2e7, .r2 = 1.2e8, .compliance = 1e-8}}};
  const auto ejection = [](double t) { return t < 0.3 ? 4e-4 * std::sin(std::numbers::pi * t / 0.3) : 0.0; };

  PeriodicSolver solver;
  const PeriodicSolution& solution = solver.solve(network, {.period = 0.8, .flow = ejection});
  const std::vector<double> pressure = solution.wave({.segment = 0, .fraction = 1}).pressure;

  const auto [low, high] = std::ranges::minmax(pressure);
  const double mean = std::reduce(pressure.begin(), pressure.end()) / pressure.size();
  std::printf("At the outlet: %.1f/%.1f mmHg, mean %.1f\n", high / mmhg, low / mmhg, mean / mmhg);

  const Protocol early{.beats = {{0.8, ejection}, {0.5, ejection}, {0.8, ejection}}};
  const Recording recording = Recorder().record(network, early, {{.segment = 0, .fraction = 1}});
  std::printf("An early beat peaks at %.1f mmHg, found by %s\n", std::ranges::max(recording.waves[0].pressure) / mmhg,
              recording.steps == 0 ? "harmonic balance" : "time stepping");
}
