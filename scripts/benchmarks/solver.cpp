// The solver alone: its arithmetic rate, the cost of time stepping, and how it grows with the network.
//   cmake --build build --target solver_benchmark && build/solver_benchmark
#include <sys/resource.h>

#include <cstdio>
#include <ctime>

#include "io/config/config.hpp"
#include "solver/periodic/harmonic_balance.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/petsc/session.hpp"
#include "solver/transient/transient_solver.hpp"
#include "tests/support/networks.hpp"

namespace {

using namespace pulsemill;
using namespace pulsemill::solver;

double cpu_seconds(const auto& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Operations a second in twelve independent chains of multiply-adds, which keep the vector units full.
template <class T>
double peak_rate() {
  constexpr long rounds = 200'000'000;
  volatile float factor = 0.5F;
  const auto multiply_and_add = [&] {
    std::array<decltype(T::re), 12> chains{};
    for (int i = 0; i < 12; ++i) chains[i] += static_cast<float>(i);
    const float by = factor;
    for (long round = 0; round < rounds; ++round) {
      for (auto& chain : chains) chain = chain * by + 1;
    }
    for (const auto& chain : chains) factor = factor + chain[0];
  };
  return rounds * 12 * T::width * 2 / cpu_seconds([&] { vectorised_for<T>(multiply_and_add); });
}

/// Real operations in an iteration. A transform counts as 5·M·log₂M, and the rest comes from the kernels' equations.
double operations(const Mesh& mesh, int harmonics) {
  const double instants = 2 * harmonics;
  double count = mesh.points.size() * (3 * 5 * instants * std::log2(instants) + 14 * instants + 85.0 * harmonics);
  for (const Element& element : mesh.elements) {
    const int n = element.points;
    count += harmonics * (16 * n * n + 12 * n + 32 * n + 16 * n);  // a solve, the responses and the flows at the ends
  }
  return count + 22.0 * harmonics * mesh.traces;
}

void arithmetic_rate(const population::Model& model) {
  const double peak = wide_vectors() ? peak_rate<WideBlock>() : peak_rate<FloatBlock>();

  constexpr int blocks = 8, iterations = 3000;
  Mesh mesh;
  build_mesh(model.network, {}, mesh);
  FourierPlans plans;
  HarmonicBalance balance(mesh, plans);
  balance.start(model.network, model.inflow, blocks, blocks, 1);
  balance.raise_cutoff(blocks);
  const double seconds = cpu_seconds([&] {
    for (int n = 0; n < iterations; ++n) balance.iterate();
  });
  const double each = operations(mesh, blocks * lanes), rate = each * iterations / seconds;
  std::printf("An iteration of %d harmonics on %zu points: %.1f million operations in %.2f ms\n", blocks * lanes,
              mesh.points.size(), each / 1e6, 1e3 * seconds / iterations);
  std::printf("That is %.1f GFLOP/s, or %.0f %% of this core's %.0f\n", rate / 1e9, 100 * rate / peak, peak / 1e9);
}

void time_steps(const population::Model& model) {
  start_petsc();
  const Protocol protocol{std::vector<Inflow>(5, model.inflow)};
  const double seconds = cpu_seconds([&] { record(model.network, protocol, {{0, 0}}); });
  std::printf("Time steps: %.2f s of CPU a simulated second\n", seconds / (5 * model.inflow.period));
}

void large_trees() {
  const auto megabytes = [] {
    rusage usage{};
    return getrusage(RUSAGE_SELF, &usage) == 0 ? usage.ru_maxrss * 1024 / 1e6 : NAN;
  };
  const double before = megabytes();
  for (const int segments : {1000, 3000, 10000}) {
    std::mt19937 random(1);
    Network network = testing::random_network(random, segments, 0, 5e-5);
    for (Segment& segment : network.segments) {  // arterial walls, whatever the draw
      segment.wall = [wall = segment.wall](double x) { return Wall{wall(x).radius, wall(x).stiffness, 0.5}; };
    }
    int sweeps = 0;
    const double seconds =
        cpu_seconds([&] { sweeps = PeriodicSolver().solve(network, testing::heartbeat(5e-5)).diagnostics().sweeps; });
    std::printf("A tree of %d segments: %.2f s, %d iterations, %.0f MB\n", segments, seconds, sweeps,
                megabytes() - before);
  }
}

}  // namespace

int main() try {
  large_trees();  // first, while the peak of memory is its own
  const population::Model model = io::load_config("pwdb").population.model(1);
  arithmetic_rate(model);
  time_steps(model);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
