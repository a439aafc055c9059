// The three options that make up svOneDSolver's equations: static junctions, a momentum coefficient and Olufsen's law.
#include <gmock/gmock.h>

#include <complex>

#include "solver/model/failure.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/transient_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;
using units::ml, units::mmhg;

double dynamic_pressure(const Wave& wave, std::size_t n) {
  return 1060 / 2.0 * std::pow(wave.flow[n] / wave.area[n], 2);
}

class EitherSolver : public ::testing::TestWithParam<Method> {
 protected:
  PeriodicSolver solver{{.tolerance = 0.02, .first_method = GetParam(), .step_tolerance = 1e-5}};
};
INSTANTIATE_TEST_SUITE_P(Both, EitherSolver, ::testing::Values(Method::plain_sweeps, Method::time_steps));

TEST_P(EitherSolver, AJunctionSharesThePressureThatItIsToldTo) {
  Network network{blood,
                  {segment(1, 2, {0.1, 8e-3}), segment(2, 3, {0.1, 3e-3}), segment(4, 2, {0.1, 4e-3})},
                  {{3, 2e8, 2e8, 1e-10}, {4, 2e8, 3e8, 1e-10}}};
  for (const Junctions junctions : {Junctions::static_pressure, Junctions::total_pressure}) {
    network.junctions = junctions;
    const PeriodicSolution& found = solver.solve(network, heartbeat(3e-5));
    EXPECT_EQ(found.diagnostics().method, GetParam());
    const Wave parent = found.wave({0, 1});
    for (const Location start : {Location{1, 0}, Location{2, 1}}) {
      const Wave branch = found.wave(start);
      double static_step = 0, total_step = 0;
      for (std::size_t n = 0; n < parent.flow.size(); ++n) {
        const double step = branch.pressure[n] - parent.pressure[n];
        static_step = std::max(static_step, std::abs(step));
        total_step = std::max(total_step, std::abs(step + dynamic_pressure(branch, n) - dynamic_pressure(parent, n)));
      }
      const bool is_static = junctions == Junctions::static_pressure;
      EXPECT_LT(is_static ? static_step : total_step, 0.005 * mmhg);
      EXPECT_GT(is_static ? total_step : static_step, 2 * mmhg);
    }
  }
}

TEST_P(EitherSolver, SteadyFlowInATaperHasBernoullisDropTimesTheMomentumCoefficient) {
  const Network network{{1060, 0, 2, 4.0 / 3}, {segment(1, 2, {0.1, 6e-3, 4e-3, 10})}, {{2, 2e8}}};
  const PeriodicSolution& found = solver.solve(network, steady(50 * ml));
  const Wave in = found.wave({0, 0}), out = found.wave({0, 1});
  const double drop = 4.0 / 3 * (dynamic_pressure(out, 0) - dynamic_pressure(in, 0));
  EXPECT_NEAR(in.pressure[0] - out.pressure[0], drop, 2e-3 * drop);
}

TEST_P(EitherSolver, SmallWavesOnAStreamHaveTheSpeedsOfTheMomentumCoefficient) {
  // λ± = αU ± √(c² + α(α − 1)U²). Each wave has Q = λ·δA and P = ρc²·δA/A.
  const double alpha = 1.5, c = 4, speed = 0.8, area = pi * 25e-6, length = 0.4, omega = 2 * pi / 0.4;
  const double resistance = 2 * 1060 * c / area, mean = speed * area, ripple = 0.01 * mean;
  const Network network{{1060, 0, 2, alpha},
                        {segment(1, 2, {length, 5e-3, 5e-3, c})},
                        {{2, resistance, 0, 0, diastolic - resistance * mean}}};
  const std::vector<double> pressure =
      solver.solve(network, {0.4, [=](double t) { return mean + ripple * std::cos(omega * t); }}).wave({0, 0}).pressure;
  std::complex<double> found;
  for (std::size_t n = 0; n < pressure.size(); ++n)
    found += pressure[n] * std::polar(2.0 / pressure.size(), -omega * n / 500);

  const double root = std::sqrt(c * c + alpha * (alpha - 1) * speed * speed), stiffness = 1060 * c * c / area;
  const double forward = alpha * speed + root, backward = alpha * speed - root;
  const auto at_outlet = [&](double wave) {
    return (stiffness - resistance * wave) * std::polar(1.0, -omega * length / wave);
  };
  const std::complex<double> reflected = -at_outlet(forward) / at_outlet(backward);
  const std::complex<double> exact = stiffness * ripple * (1.0 + reflected) / (forward + reflected * backward);
  EXPECT_LT(std::abs(found / exact - 1.0), GetParam() == Method::time_steps ? 3e-3 : 1e-3);
}

TEST_P(EitherSolver, OlufsensWallHasItsAreaUntilItBursts) {
  const double modulus = 2 * 1060 * 16;  // (4/3)·Eh/r, for 4 m/s
  Network network{{1060, 0}, {segment(1, 2, {0.05, 5e-3, 5e-3, 4})}, {{2, 0.3 * modulus / (10 * ml), 0, 0, diastolic}}};
  network.segments[0].stiffening.exponent = -1;
  EXPECT_NEAR(solver.solve(network, steady(10 * ml)).mean_area({0, 0.5}) / (pi * 25e-6), 1 / (0.7 * 0.7), 2e-3);
  EXPECT_THAT([&] { solver.solve(network, steady(40 * ml)); },
              ::testing::ThrowsMessage<SubjectFailure>(::testing::HasSubstr("'1-2' bursts")));
}

TEST(AllThreeOptions, TheSolversAgreeInRandomNetworksWithStenoses) {
  std::mt19937 random(30);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
  for (int trial = 0; trial < 6; ++trial) {
    Network network = random_network(random, 8, trial % 2, 4e-5);
    network.junctions = Junctions::static_pressure;
    network.blood.momentum_coefficient = 1 + 0.1 * trial;
    for (Segment& each : network.segments) {
      each.stiffening.exponent = random() % 3 == 0 ? 3 : -1;
      if (trial == 5) each.published_wall = {each.length, 1};
    }
    network.segments[2].stenoses = {{0, 1, 0.5}};  // which leaves a sliver of vessel at each junction
    std::vector<Location> ends;
    for (std::size_t i = 0; i < network.segments.size(); ++i) ends.insert(ends.end(), {{i, 0}, {i, 1}});
    const Recording stepped = record(network, {{heartbeat()}}, ends, {});
    PeriodicSolver solver;
    const PeriodicSolution& found = solver.solve(network, heartbeat());
    EXPECT_NE(found.diagnostics().method, Method::time_steps);
    EXPECT_LT(std::abs(found.diagnostics().mass_balance), 1e-5) << trial;
    EXPECT_LT(std::abs(stepped.mass_balance), 1e-4) << trial;
    for (std::size_t i = 0; i < ends.size(); ++i) {
      EXPECT_LT(largest_difference(found.wave(ends[i]).pressure, stepped.waves[i].pressure), 0.03 * mmhg) << trial;
      EXPECT_LT(largest_difference(found.wave(ends[i]).flow, stepped.waves[i].flow), 0.1 * ml) << trial;
    }
  }
}

TEST(LongStenosis, LosesWhatItWouldInOneSegment) {
  Network whole = tube({0.2, 3e-3}),
          cut{blood, {segment(1, 3, {0.08, 3e-3}), segment(2, 3, {0.12, 3e-3})}, whole.outlets};
  whole.segments[0].stenoses = {{0.35, 0.5, 0.2}};
  const LongStenosis lesion{{0, 0.875}, {1, 5.0 / 6}, 0.03};
  cut.segments[0].stenoses = {{0.875, 1, 0.2, lesion}};
  cut.segments[1].stenoses = {{5.0 / 6, 1, 0.2, lesion}};
  const auto inlet = [](const Network& network) {
    return PeriodicSolver().solve(network, heartbeat(5 * ml)).wave({0, 0}).pressure;
  };
  EXPECT_LT(largest_difference(inlet(cut), inlet(whole)), 0.05 * mmhg);
  for (Segment& part : cut.segments) part.stenoses[0].part_of.reset();
  EXPECT_GT(largest_difference(inlet(cut), inlet(whole)), 2 * mmhg);
}

}  // namespace
}  // namespace pulsemill::testing
