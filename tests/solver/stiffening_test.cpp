#include <gmock/gmock.h>

#include <complex>

#include "solver/model/failure.hpp"
#include "solver/numerics/lanes.hpp"
#include "solver/numerics/powers.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/transient_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;
using units::ml, units::mmhg;

constexpr double stiffening_exponent = 2 * 1060 * 36 / (85 * mmhg);

/// c_d = 6 m/s, P_d = 75 mmHg and P_c = −10 mmHg.
Network stiffening_tube(const Vessel& vessel, double viscosity, const Outlet& outlet) {
  Network network{{1060, viscosity}, {segment(1, 2, vessel)}, {outlet}};
  network.segments[0].reference_pressure = 75 * mmhg;
  network.segments[0].stiffening.collapse_pressure = -10 * mmhg;
  return network;
}

TEST(Stiffening, ASmallWaveTravelsAtTheSpeedOfItsPressure) {
  const double speed = 6 * std::sqrt(130.0 / 85), area = pi * 1e-4 * std::pow(130.0 / 85, 2 / stiffening_exponent);
  const Network network = stiffening_tube({1, 0.01}, 0, {2, 1060 * speed / area, 0, 0, 120 * mmhg});
  PeriodicSolver solver({.tolerance = 1e-3});
  const PeriodicSolution& found =
      solver.solve(network, {0.8, [](double t) { return 0.1 * ml * std::cos(2 * pi * t / 0.8); }});
  const auto phase = [&](double fraction) {
    std::complex<double> sum;
    const std::vector<double> pressure = found.wave({0, fraction}).pressure;
    for (std::size_t n = 0; n < pressure.size(); ++n)
      sum += pressure[n] * std::polar(1.0, 2 * pi * n / pressure.size());
    return std::arg(sum);
  };
  EXPECT_NEAR(2 * pi / 0.8 / (phase(1) - phase(0)), 7.42016, 1e-4);
}

TEST(Stiffening, SteadyFlowHasTheExactDrop) {
  const Network network = stiffening_tube({0.5, 1.5e-3}, 0.004, {2, 0, 0, 0, 80 * mmhg});
  EXPECT_NEAR(PeriodicSolver({.tolerance = 1e-2}).solve(network, steady(5 * ml)).wave({0, 0}).pressure[0] / mmhg,
              113.32545, 5e-4);
}

TEST(Stiffening, AShortTubeObeysItsOrdinaryEquation) {
  const auto flow = [](double t) { return (2 + 1.5 * std::sin(2 * pi * t / 0.8)) * ml; };
  for (const double wall_viscosity : {0.0, 1.0}) {
    // L·A′ = Q − P/R with P = P_e + τ·P_e′, by small steps of the midpoint rule.
    const double resistance = 50 * mmhg / ml, reference_area = pi * 1e-4,
                 beta = 2 * 1060 * 36 / std::sqrt(reference_area);
    const double retardation = 2 * wall_viscosity / reference_area / beta, step = 1e-5;
    const auto rate = [&](double t, double elastic) {
      const double m = (elastic + 10 * mmhg) / (85 * mmhg), power = 2 / stiffening_exponent;
      const double compliance = 0.02 * reference_area * power * std::pow(m, power - 1) / (85 * mmhg);
      return (flow(t) - elastic / resistance) / (compliance + retardation / resistance);
    };
    std::vector<double> exact(400);
    double elastic = 100 * mmhg;
    for (int n = 0; n < 800'000; ++n) {
      if (n % 200 == 0) exact[n / 200 % 400] = elastic + retardation * rate(n * step, elastic);
      elastic += step * rate((n + 0.5) * step, elastic + step / 2 * rate(n * step, elastic));
    }
    const Network network = stiffening_tube({0.02, 0.01, 0.01, 6, wall_viscosity}, 0.004, {2, resistance});
    const Wave found = PeriodicSolver({.tolerance = 1e-2}).solve(network, {0.8, flow}).wave({0, 1});
    EXPECT_LT(largest_difference(found.pressure, exact), 6e-3 * mmhg) << wall_viscosity;  // the equation has no inertia
    if (wall_viscosity > 0) continue;
    EXPECT_NEAR(std::ranges::min(found.pressure) / mmhg, 89.847, 1e-3);
    EXPECT_NEAR(std::ranges::max(found.pressure) / mmhg, 110.492, 1e-3);
    const double peak = std::ranges::max(found.pressure) / mmhg;
    EXPECT_NEAR(std::ranges::max(found.area) / reference_area, std::pow((peak + 10) / 85, 2 / stiffening_exponent),
                1e-6);
  }
}

Network stiffened(double exponent) {
  Network network = looped_network();
  for (Segment& part : network.segments) part.stiffening.exponent = exponent;
  return network;
}

TEST(Stiffening, TheLawPassesIntoTheLinearOneAtAnExponentOf1) {
  const auto wave = [](const Network& network) {
    return PeriodicSolver({.tolerance = 0.05}).solve(network, heartbeat()).wave({4, 0.5});
  };
  const Wave linear = wave(looped_network()), nearly = wave(stiffened(1 + 1e-6));
  EXPECT_EQ(wave(stiffened(1)).pressure, linear.pressure);
  EXPECT_LT(largest_difference(nearly.pressure, linear.pressure), 0.005 * mmhg);
  EXPECT_LT(largest_difference(nearly.area, linear.area), 1e-5 * mean(linear.area));
}

TEST(Stiffening, TimeSteppingAgreesWithHarmonicBalance) {
  const Wave balanced = PeriodicSolver().solve(stiffened(6), heartbeat()).wave({4, 0.5});
  const Wave stepped = record(stiffened(6), {{heartbeat(), heartbeat()}}, {{4, 0.5}}).waves[0];
  EXPECT_LT(largest_difference(balanced.pressure, {stepped.pressure.begin() + 400, stepped.pressure.end()}),
            0.03 * mmhg);
  EXPECT_LT(largest_difference(balanced.area, {stepped.area.begin() + 400, stepped.area.end()}),
            1e-4 * mean(balanced.area));
}

TEST(Stiffening, AVesselNearItsCollapsePressureFailsTheSubject) {
  const Network network = stiffening_tube({0.1, 0.005}, 0.004, {2, 0, 0, 0, -8 * mmhg});
  EXPECT_THAT([&] { PeriodicSolver().solve(network, steady(ml)); },
              ::testing::ThrowsMessage<SubjectFailure>(::testing::HasSubstr("collapses")));
}

TEST(Stiffening, ItsLogarithmAndExponentialHaveSinglePrecision) {
  for (int n = 0; n < 600; ++n) {
    const float x = 0.05F * std::pow(1.01F, static_cast<float>(n)), y = 2 * std::log(x);
    EXPECT_NEAR(log_of(Floats{} + x)[3], std::log(x), 4e-7 * std::abs(std::log(x)));
    EXPECT_NEAR(expm1_of(Floats{} + y)[3], std::expm1(y), 4e-6 * std::abs(std::expm1(y)));
  }
}

}  // namespace
}  // namespace pulsemill::testing
