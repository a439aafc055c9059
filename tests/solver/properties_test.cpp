#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "solver/numerics/interpolation.hpp"
#include "solver/periodic/harmonic_balance.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "tests/support/networks.hpp"

#ifndef __SANITIZE_ADDRESS__  // the sanitizer must have the allocator to itself
namespace {

std::size_t allocated_bytes = 0;

void* count_and_allocate(std::size_t size, std::size_t alignment) {
  allocated_bytes += size;
  void* memory = nullptr;
  if (posix_memalign(&memory, std::max(alignment, sizeof(void*)), size) != 0) throw std::bad_alloc();
  return memory;
}

}  // namespace

// NOLINTBEGIN(cppcoreguidelines-no-malloc): these are the allocator
void* operator new(std::size_t size) { return count_and_allocate(size, 16); }
void* operator new(std::size_t size, std::align_val_t to) {
  return count_and_allocate(size, static_cast<std::size_t>(to));
}
void operator delete(void* memory) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::align_val_t) noexcept { std::free(memory); }
void operator delete(void* memory, std::size_t, std::align_val_t) noexcept { std::free(memory); }
// NOLINTEND(cppcoreguidelines-no-malloc)
#endif

namespace pulsemill::testing {
namespace {

using namespace solver;

TEST(RandomNetworks, AreSolvedAndConserveMass) {
  std::mt19937 random(2015);
  PeriodicSolver solver({.max_frequency = 60});
  for (int trial = 0; trial < 200; ++trial) {
    const int segments = 3 + static_cast<int>(random() % 30), loops = 1 + static_cast<int>(random() % 4);
    const Network network = random_network(random, segments, loops, 5e-5);
    const PeriodicSolution& solution = solver.solve(network, heartbeat(5e-5));
    EXPECT_LT(std::abs(solution.diagnostics().mass_balance), 1e-4) << "network " << trial;

    // From the waves alone: what enters a segment over a beat leaves it, and the flows at a junction sum to 0.
    std::vector<double> net_flow(400);
    for (std::size_t i = 0; i < network.segments.size(); ++i) {
      const Wave start = solution.wave({i, 0}), end = solution.wave({i, 1});
      EXPECT_NEAR(mean(start.flow), mean(end.flow), 1e-4 * 5e-5) << "network " << trial;
      for (std::size_t n = 0; n < net_flow.size(); ++n) {
        net_flow[n] += (network.segments[i].to_node == 2 ? end.flow[n] : 0) -
                       (network.segments[i].from_node == 2 ? start.flow[n] : 0);
      }
    }
    EXPECT_LT(largest_difference(net_flow, std::vector<double>(400)), 1e-4 * 5e-5) << "network " << trial;
  }
}

#ifndef __SANITIZE_ADDRESS__
TEST(LargeTrees, NeedMemoryInProportionToTheirSize) {
  const auto bytes_for = [](int segments) {
    std::mt19937 random(1);
    const Network network = random_network(random, segments, 0, 2e-5);
    const std::size_t before = allocated_bytes;
    PeriodicSolver solver({.harmonics = 16});
    EXPECT_LT(std::abs(solver.solve(network, heartbeat(2e-5)).diagnostics().mass_balance), 1e-4);
    return static_cast<double>(allocated_bytes - before);
  };
  EXPECT_NEAR(bytes_for(10000) / bytes_for(1000), 10, 1.5);
}

TEST(HarmonicBalanceIterations, AllocateNothing) {
  Network network = looped_network();
  network.segments[1].stenoses = {{0.4, 0.5, 0.2}};
  Mesh mesh;
  build_mesh(network, {}, mesh);
  FourierPlans plans;
  HarmonicBalance balance(mesh, plans);
  const std::size_t at_start = allocated_bytes;
  balance.start(network, heartbeat(), 16, 16, 0.1);
  balance.raise_cutoff(16);
  const std::size_t before = allocated_bytes;
  const double first = balance.iterate(), second = balance.iterate();
  EXPECT_EQ(allocated_bytes, before);
  EXPECT_GT(before, at_start);
  EXPECT_LT(second, first);
}
#endif

TEST(Curves, SplineReproducesACubic) {
  const auto cubic = [](double x) { return 2 - x + 0.5 * x * x * x; };
  const std::vector<double> x{0, 0.4, 1.5, 1.7, 3};
  std::vector<double> y(x.size());
  std::transform(x.begin(), x.end(), y.begin(), cubic);
  const Curve curve = Curve::spline(x, y);
  for (const double at : {-0.5, 0.1, 1.6, 2.9, 3.5}) EXPECT_NEAR(curve(at), cubic(at), 1e-12);
  EXPECT_NEAR(curve.integral(), 6 - 4.5 + 81.0 / 8, 1e-12);
}

TEST(Curves, MonotoneCubicNeverOvershoots) {
  std::mt19937 random(7);
  std::vector<double> x{0}, y{0};
  for (int i = 0; i < 50; ++i) {
    x.push_back(x.back() + 1 + random() % 9);
    y.push_back(random() % 4);
  }
  const Curve curve = Curve::monotone(x, y);
  for (std::size_t i = 0; i + 1 < x.size(); ++i) {
    for (const double part : {0.0, 0.1, 0.5, 0.9}) {
      EXPECT_NEAR(curve(x[i] + part * (x[i + 1] - x[i])), (y[i] + y[i + 1]) / 2, std::abs(y[i + 1] - y[i]) / 2 + 1e-12);
    }
  }
  EXPECT_THROW(Curve::monotone({0, 0}, {1, 2}), std::invalid_argument);
}

}  // namespace
}  // namespace pulsemill::testing
