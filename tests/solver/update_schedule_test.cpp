#include <gtest/gtest.h>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

/// A beat that is iterated to the end at one cutoff.
struct Converged {
  static constexpr int blocks = 8;
  static constexpr double tolerance = 0.4;  // Pa

  Converged(const Network& network, const Inflow& inflow, double negligible,
            Precision precision = Precision::as_needed) {
    build_mesh(network, {}, mesh);
    balance.start(network, inflow, blocks, blocks, tolerance, precision);
    balance.raise_cutoff(blocks, negligible);
    for (int n = 0; n < 100 && !has_converged; ++n) has_converged = balance.iterate() <= tolerance;
    const Spectra before = balance.spectra();
    balance.solve_all_elements();
    left_out = distance(before) > 0;
  }

  /// The RMS difference of pressure at the worst point, Pa.
  double distance(const Spectra& other) {
    float worst = 0;
    for (std::size_t i = 0; i < mesh.points.size(); ++i) {
      Floats square{};
      for (int b = 0; b < blocks; ++b) {
        square += 2 * norm(balance.spectra().block[b].points[i].pressure - other.block[b].points[i].pressure);
      }
      worst = std::max(worst, sum_of_lanes(square));
    }
    return std::sqrt(worst);
  }

  Mesh mesh;
  FourierPlans plans;
  HarmonicBalance balance{mesh, plans};
  bool has_converged = false, left_out = false;
};

TEST(UpdateSchedule, LeavesOutElementsAndMovesThePressureByAFewTolerancesAtMost) {
  std::mt19937 random(27);
  int compared = 0;
  for (int trial = 0; trial < 30; ++trial) {
    Network network = random_network(random, 20, trial % 3, 2e-5);
    for (Segment& segment : network.segments) {
      segment.wall = [wall = segment.wall](double x) { return Wall{wall(x).radius, wall(x).stiffness, 0.5}; };
    }
    Converged whole(network, heartbeat(2e-5), 0), selective(network, heartbeat(2e-5), Converged::tolerance / 4);
    if (!whole.has_converged) continue;
    ++compared;
    EXPECT_TRUE(selective.has_converged && selective.left_out && !whole.left_out) << trial;
    EXPECT_LT(selective.distance(whole.balance.spectra()), 8 * Converged::tolerance) << trial;
  }
  EXPECT_GE(compared, 20);
}

TEST(UpdateSchedule, SeesADynamicPressureThatNoTraceShows) {
  // A venturi in steady flow: the total pressure hardly changes, while the throat's static pressure falls.
  const auto narrowing = [](double x) { return Wall{0.002 + 0.03 * (x - 0.5) * (x - 0.5), 100, 0.5}; };
  Network network = tube({});
  network.blood.viscosity = 0;
  network.segments[0].wall = narrowing;
  network.outlets = {{2, 1e6, 0, 0, diastolic}};
  Converged whole(network, steady(2e-5), 0), selective(network, steady(2e-5), Converged::tolerance / 4);
  ASSERT_TRUE(whole.has_converged && selective.has_converged);
  EXPECT_LT(selective.distance(whole.balance.spectra()), 2 * Converged::tolerance);
}

TEST(Precision, IsSingleUnlessAnElementIsShortAndWide) {
  Network network = looped_network();
  Converged single(network, heartbeat(), 0), doubled(network, heartbeat(), 0, Precision::double_lowest);
  ASSERT_TRUE(!single.balance.has_double_block() && doubled.balance.has_double_block());
  EXPECT_LT(single.distance(doubled.balance.spectra()), Converged::tolerance / 4);

  network.segments[0].length = 1e-5;
  EXPECT_TRUE(Converged(network, heartbeat(), 0).balance.has_double_block());
}

TEST(Precision, NeverCostsMoreThanAMillionthOfTheFlow) {
  PeriodicSolver solver;
  for (double mean = 2e-6; mean < 1e-4; mean *= 1.1) {  // the less flow, the more the rounding counts
    const Inflow pulse = heartbeat();
    const Inflow inflow{pulse.period, [&](double t) { return pulse.flow(t) - 4e-5 + mean; }};
    EXPECT_LT(std::abs(solver.solve(looped_network(), inflow).diagnostics().mass_balance), 1e-6) << mean;
  }
}

TEST(PeakArea, IsThatOfTheWave) {
  Network network = looped_network();
  for (const double exponent : {1.0, 5.0}) {
    network.segments[1].stiffening.exponent = exponent;
    PeriodicSolver solver;
    const PeriodicSolution& solution = solver.solve(network, heartbeat());
    const auto [least, most] = std::ranges::minmax(solution.area({1, 0.3}));
    EXPECT_NEAR(solution.peak_area({1, 0.3}), most, 1e-3 * (most - least));
  }
}

}  // namespace
}  // namespace pulsemill::testing
