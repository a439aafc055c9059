// The repeating beat in one elastic artery that ends in a Windkessel. All is in SI units.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <numbers>
#include <numeric>

#include "solver/model/units.hpp"
#include "solver/periodic/periodic_solver.hpp"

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
}
