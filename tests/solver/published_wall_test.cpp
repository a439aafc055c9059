#include <gmock/gmock.h>

#include <complex>

#include "solver/discretisation/basis.hpp"
#include "solver/discretisation/probe.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/transient_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

Network with_published_walls(Network network) {
  for (Segment& segment : network.segments) {
    segment.published_wall = {segment.length, segment.wall(1).radius / segment.wall(0).radius};
  }
  return network;
}

/// The left radial artery of the PWDB's subject 1.
Network radial_artery() {
  Network network = tube({.length = 0.235});
  network.segments[0].wall = [](double x) {
    const double radius = std::lerp(1.592e-3, 1.31e-3, x);
    return Wall{radius, radius * (3e5 * std::exp(-1350 * radius) + 53849), 0.6 + 0.00075 / radius};
  };
  return with_published_walls(network);
}

// The figures are those of an independent implementation.
TEST(PublishedWall, HasTheKnownTermsInTheRadialArtery) {
  Mesh mesh;
  build_mesh(radial_artery(), {.element_length = 0.001}, mesh);
  const auto g = [&](int cut) {
    return 0.02 * mesh.points[Probe(mesh, {0, 0.02 * cut / 0.235}).element().first_point].coupling;
  };
  EXPECT_NEAR(g(1), -0.0152, 5e-5);
  EXPECT_NEAR(g(9), -0.1586, 5e-5);
  EXPECT_NEAR(g(10), -0.1337, 5e-5);
  EXPECT_EQ(g(11), 0);
  EXPECT_NEAR(mesh.elements.front().lags[0], 6.514e-3, 5e-7);
  EXPECT_NEAR(mesh.elements.back().lags[1], 8.014e-3, 5e-7);
  const Probe end(mesh, {0, 1});
  EXPECT_NEAR(end.step() * 2 * end.wall().gamma / end.wall().beta, 0.0811e-3, 5e-8);
}

// Without a taper, only the ends differ: the outlet is driven by P/(1 + στ), which raises its impedance by that factor.
TEST(PublishedWall, GivesTheExactLinearWaveOfAUniformTube) {
  const Vessel vessel{.length = 0.4, .wave_speed = 5, .wall_viscosity = 0.3};
  const Network network = with_published_walls(tube(vessel));
  const Outlet& outlet = network.outlets[0];
  const double q = 1e-9, omega = 2 * pi * 5, area = pi * 25e-6;
  const std::complex<double> sigma(0, omega);
  const double beta = 2 * blood.density * 25 / std::sqrt(area), retardation = 2 * 0.3 / area / beta;
  const auto y = 2.0 * sigma * std::sqrt(area) / (beta * (1.0 + sigma * retardation));
  const auto z = sigma * blood.density / area + 8 * pi * blood.viscosity / (area * area), k = std::sqrt(y * z);
  const auto load =
      (1.0 + sigma * retardation) * (outlet.r1 + outlet.r2 / (1.0 + sigma * outlet.r2 * outlet.compliance));
  const auto at_end = q * load / (std::cosh(k * 0.4) + load * k / z * std::sinh(k * 0.4));

  PeriodicSolver solver({.element_length = 0.04});
  const Wave found = solver.solve(network, {0.8, [&](double t) { return q * std::cos(omega * t); }}).wave({0, 1});
  for (std::size_t n = 0; n < 400; n += 7) {
    EXPECT_NEAR(found.pressure[n] - mean(found.pressure), (at_end * std::exp(sigma * (n / 500.0))).real(),
                1e-4 * std::abs(at_end));
  }
}

TEST(PublishedWall, LeavesElasticVesselsAlone) {
  const Network network = tube({0.3, 6e-3, 3e-3});
  EXPECT_EQ(PeriodicSolver().solve(with_published_walls(network), heartbeat(5e-6)).wave({0, 0.6}).pressure,
            PeriodicSolver().solve(network, heartbeat(5e-6)).wave({0, 0.6}).pressure);
}

// Time stepping uses the circuit only to precondition, so it checks its elimination round the loop.
TEST(PublishedWall, IsTheSameInHarmonicBalanceAndTimeSteppingThroughALoopAndAStenosis) {
  Network stated = looped_network();
  stated.segments[3].stenoses = {{0.4, 0.55, 0.1}};
  const Network network = with_published_walls(stated);
  const std::vector<Location> sites{{0, 0}, {1, 0.83}, {2, 0.4}, {3, 0.5}, {4, 0.7}, {4, 1}};
  const Recording stepped = record(network, {{heartbeat()}}, sites);
  EXPECT_LT(std::abs(stepped.mass_balance), 1e-3);
  PeriodicSolver solver, damped({.first_method = Method::shifted_sweeps});
  const PeriodicSolution &balanced = solver.solve(network, heartbeat()), &again = damped.solve(network, heartbeat());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Wave expected = balanced.wave(sites[i]);
    EXPECT_LT(largest_difference(stepped.waves[i].pressure, expected.pressure), 0.05 * units::mmhg) << i;
    EXPECT_LT(largest_difference(again.wave(sites[i]).pressure, expected.pressure), 0.05 * units::mmhg) << i;
    EXPECT_LT(largest_difference(stepped.waves[i].flow, expected.flow), 1e-7) << i;
    EXPECT_LT(largest_difference(stepped.waves[i].area, expected.area), 5e-4 * expected.area[0]) << i;
  }
  EXPECT_GT(largest_difference(PeriodicSolver().solve(stated, heartbeat()).wave({4, 1}).pressure,
                               balanced.wave({4, 1}).pressure),
            units::mmhg);
}

TEST(PublishedWall, ConservesMassAtEveryInstantInRandomNetworks) {
  std::mt19937 random(2019);
  PeriodicSolver solver({.max_frequency = 60});
  for (int trial = 0; trial < 40; ++trial) {
    const Network network = with_published_walls(random_network(random, 3 + static_cast<int>(random() % 20), 3, 5e-5));
    const PeriodicSolution& solution = solver.solve(network, heartbeat(5e-5));
    EXPECT_LT(std::abs(solution.diagnostics().mass_balance), 1e-4) << "network " << trial;
    std::vector<double> net_flow(400);
    for (std::size_t i = 0; i < network.segments.size(); ++i) {
      for (const auto& [node, end] : {std::pair{network.segments[i].from_node, 0}, {network.segments[i].to_node, 1}}) {
        if (node != 2) continue;
        const Wave wave = solution.wave({i, static_cast<double>(end)});
        for (std::size_t n = 0; n < net_flow.size(); ++n) net_flow[n] += (2 * end - 1) * wave.flow[n];
      }
    }
    EXPECT_LT(largest_difference(net_flow, std::vector<double>(400)), 1e-4 * 5e-5) << "network " << trial;
  }
}

}  // namespace
}  // namespace pulsemill::testing
