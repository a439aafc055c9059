#include <gmock/gmock.h>

#include <complex>

#include "solver/model/failure.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;
using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// The transmission line Q′ = −Y·P, P′ = −Z·Q, driven by q·cos(ωt). It is exact as q goes to 0.
Wave exact_linear_wave(const Network& network, double q, double omega, double fraction, std::size_t samples) {
  const Wall wall = network.segments[0].wall(0);
  const Outlet& outlet = network.outlets[0];
  const double area = pi * wall.radius * wall.radius, length = network.segments[0].length;
  const std::complex<double> sigma(0, omega);
  const auto g = area / (4.0 / 3 * std::sqrt(pi) * wall.stiffness + 2 * wall.viscosity * sigma);
  const auto y = 2.0 * sigma * std::sqrt(area) * g,
             z = sigma * blood.density / area + 8 * pi * blood.viscosity / (area * area);
  const auto k = std::sqrt(y * z), impedance = z / k;
  const auto load = outlet.r1 + outlet.r2 / (1.0 + sigma * outlet.r2 * outlet.compliance);
  const auto flow = [&](double to_end) { return std::cosh(k * to_end) + load / impedance * std::sinh(k * to_end); };
  const double to_end = length * (1 - fraction);
  const auto pressure = load * std::cosh(k * to_end) + impedance * std::sinh(k * to_end);
  Wave wave;
  for (std::size_t n = 0; n < samples; ++n) {
    const auto phase = q / flow(length) * std::exp(sigma * (n / 500.0));
    wave.pressure.push_back(diastolic + (pressure * phase).real());
    wave.flow.push_back((flow(to_end) * phase).real());
    wave.area.push_back(area + 2 * std::sqrt(area) * (g * pressure * phase).real());
  }
  return wave;
}

/// The largest errors of pressure, flow and area, each as a share of its amplitude.
std::array<double, 3> linear_errors(const Settings& settings, double period, int harmonic, double fraction) {
  const Network network = tube({.length = 0.4, .wave_speed = 5, .wall_viscosity = 0.1});
  const double q = 1e-9, omega = 2 * pi * harmonic / period;
  const Wave found = PeriodicSolver(settings)
                         .solve(network, {period, [&](double t) { return q * std::cos(omega * t); }})
                         .wave({0, fraction});
  const Wave exact = exact_linear_wave(network, q, omega, fraction, found.pressure.size());
  const auto error = [&](std::vector<double> Wave::*signal) {
    const auto [low, high] = std::minmax_element((exact.*signal).begin(), (exact.*signal).end());
    std::vector<double> pulse = found.*signal;
    const double offset = mean(pulse) - mean(exact.*signal);  // Poiseuille's test has the mean
    for (double& value : pulse) value -= offset;
    return largest_difference(pulse, exact.*signal) / ((*high - *low) / 2);
  };
  return {error(&Wave::pressure), error(&Wave::flow), error(&Wave::area)};
}

TEST(Periodic, MatchesTheExactLinearSolutionOfAViscoelasticTube) {
  for (const double period : {0.8, 0.8273}) {  // a whole number of samples, and not
    for (const int harmonic : {1, 4, 9}) {
      for (const double fraction : {0.0, 0.37, 1.0}) {
        EXPECT_THAT(linear_errors({.element_length = 0.04}, period, harmonic, fraction),
                    ::testing::Each(::testing::Lt(5e-5)))
            << period << " s, harmonic " << harmonic << ", at " << fraction;
      }
    }
  }
}

TEST(Periodic, LosesNoDigitsOnAVeryFineMesh) {
  EXPECT_THAT(linear_errors({.element_length = 0.001}, 0.8, 9, 0.37), ::testing::Each(::testing::Lt(1e-4)));
}

TEST(Periodic, TracesConvergeAtOrderTwoPPlusOne) {
  for (const int degree : {1, 2, 3}) {
    const double length = std::array{0.0125, 0.05, 0.1}[degree - 1];
    const int harmonic = degree == 3 ? 19 : 12;  // the errors must stay above single-precision rounding
    const double coarse = linear_errors({.element_length = length, .degree = degree}, 0.8, harmonic, 1)[0];
    const double fine = linear_errors({.element_length = length / 2, .degree = degree}, 0.8, harmonic, 1)[0];
    EXPECT_NEAR(std::log2(coarse / fine), 2 * degree + 1, 0.6) << coarse << " to " << fine;
  }
}

double steady_drop(const Network& network, double flow, double from = 0, double to = 1) {
  PeriodicSolver solver({.tolerance = 1e-3});
  const PeriodicSolution& solution = solver.solve(network, steady(flow));
  return mean(solution.wave({0, from}).pressure) - mean(solution.wave({0, to}).pressure);
}

TEST(Periodic, GivesPoiseuillesDrop) {
  const double radius = 1e-3, length = 0.3, flow = 1e-6;
  const double poiseuille = 8 * blood.viscosity * length * flow / (pi * std::pow(radius, 4));
  EXPECT_NEAR(steady_drop(tube({length, radius, radius, 1e4}), flow), poiseuille, 1e-6 * poiseuille);
}

TEST(Periodic, GivesTheDropOfADistensibleTube) {
  // (β − 2ρQ²/s⁵)·s′ = −KQ/s⁴ integrates to β·Δ(s⁵)/5 − 2ρQ²·Δ(ln s) = KQL.
  const Vessel vessel{0.3, 1e-3, 1e-3, 3};
  const double flow = 3e-6, beta = 2 * blood.density * 9 / (std::sqrt(pi) * 1e-3);
  PeriodicSolver solver({.tolerance = 1e-3});
  const PeriodicSolution& solution = solver.solve(tube(vessel), steady(flow));
  const double in = std::sqrt(solution.mean_area({0, 0})), out = std::sqrt(solution.mean_area({0, 1}));
  const double loss =
      beta * (std::pow(in, 5) - std::pow(out, 5)) / 5 - 2 * blood.density * flow * flow * std::log(in / out);
  EXPECT_GT(in / out, 1.1);
  EXPECT_NEAR(loss / (8 * pi * blood.viscosity * flow * vessel.length), 1, 1e-4);
}

TEST(Periodic, GivesBernoullisDropInAStrongTaper) {
  Network network = tube({0.05, 10e-3, 2e-3, 1e4});
  network.blood.viscosity = 0;
  const double flow = 1e-5,
               bernoulli = blood.density / 2 * std::pow(flow / pi, 2) * (std::pow(2e-3, -4) - std::pow(10e-3, -4));
  EXPECT_NEAR(steady_drop(network, flow), bernoulli, 0.01 * bernoulli);
}

TEST(Periodic, TaperedNetworkStaysAtRest) {
  Network network = looped_network();
  for (Outlet& outlet : network.outlets) outlet.outflow_pressure = 13000;  // not the reference pressure
  PeriodicSolver solver;
  const PeriodicSolution& solution = solver.solve(network, steady(0));
  for (std::size_t i = 0; i < network.segments.size(); ++i) {
    const Wave wave = solution.wave({i, 0.3});
    EXPECT_LT(largest_difference(wave.pressure, std::vector<double>(50, 13000)), 1e-5);
    EXPECT_LT(largest_difference(wave.flow, std::vector<double>(50, 0)), 1e-13);
  }
}

TEST(Periodic, IsTheSameWithASegmentReversed) {
  const Network network = looped_network();
  for (const std::size_t i : {0, 1, 4}) {  // at the inlet, in the loop, at an outlet
    Network reversed = network;
    std::swap(reversed.segments[i].from_node, reversed.segments[i].to_node);
    reversed.segments[i].wall = [wall = network.segments[i].wall](double x) { return wall(1 - x); };
    const Wave a = PeriodicSolver().solve(network, heartbeat()).wave({i, 0.2});
    const Wave b = PeriodicSolver().solve(reversed, heartbeat()).wave({i, 0.8});
    EXPECT_LT(largest_difference(a.pressure, b.pressure), 0.02);
    EXPECT_LT(largest_difference(a.flow, b.flow, -1), 1e-9);
  }
}

TEST(Periodic, IsTheSameWithASegmentSplitInTwo) {
  const Network network = looped_network();
  Network split = network;
  split.segments[0] = segment(1, 9, {0.25 * 0.3, 12e-3, 10.8e-3, 5, 0.5});
  split.segments.push_back(segment(9, 2, {0.25 * 0.7, 10.8e-3, 8e-3, 5, 0.5}));
  const Wave a = PeriodicSolver().solve(network, heartbeat()).wave({0, 0.3});
  const Wave b = PeriodicSolver().solve(split, heartbeat()).wave({0, 1});
  EXPECT_LT(largest_difference(a.pressure, b.pressure), 0.01 * units::mmhg);
  EXPECT_LT(largest_difference(a.flow, b.flow), 5e-8);
}

TEST(Periodic, ShortSegmentBesideALongOneChangesNothing) {
  Network joined = tube({.length = 1});
  joined.segments.push_back(segment(2, 3, {.length = 0.001}));
  joined.outlets[0].node = 3;
  const Wave a = PeriodicSolver().solve(tube({.length = 1.001}), heartbeat(5e-6)).wave({0, 1});
  const Wave b = PeriodicSolver().solve(joined, heartbeat(5e-6)).wave({1, 1});
  EXPECT_LT(largest_difference(a.pressure, b.pressure), 0.01 * units::mmhg);
}

TEST(Periodic, AllThreeMethodsFindTheSameBeat) {
  Network network = looped_network();
  network.segments[4].stenoses = {{0.2, 0.26, 0.15}, {0.6, 0.65, 0.25}};
  const Wave plain = PeriodicSolver().solve(network, heartbeat()).wave({4, 0.8});
  for (const Method method : {Method::shifted_sweeps, Method::time_steps}) {
    PeriodicSolver solver({.first_method = method});
    const PeriodicSolution& solution = solver.solve(network, heartbeat());
    EXPECT_EQ(solution.diagnostics().method, method);
    EXPECT_LT(std::abs(solution.diagnostics().mass_balance), 5e-4);
    EXPECT_LT(largest_difference(solution.wave({4, 0.8}).pressure, plain.pressure), 0.05 * units::mmhg);
  }
}

TEST(Periodic, FindsTheSameBeatUnderSnesIfItsOptionsAreGiven) {
  const auto solved = [](const char* options) {
    PeriodicSolver solver({.first_method = Method::shifted_sweeps, .petsc_options = options});
    const PeriodicSolution& solution = solver.solve(looped_network(), heartbeat());
    EXPECT_EQ(solution.diagnostics().method, Method::shifted_sweeps);
    return solution.wave({4, 0.8}).pressure;
  };
  // Damped, it takes another path to the beat.
  const double difference = largest_difference(solved("-sweep_snes_anderson_beta 0.7"), solved(""));
  EXPECT_GT(difference, 0);
  EXPECT_LT(difference, 0.02 * units::mmhg);
}

TEST(Periodic, EscalatesWhenIterationsRunOutAndThenGivesTheReason) {
  EXPECT_EQ(PeriodicSolver({.max_sweeps = 1}).solve(looped_network(), heartbeat()).diagnostics().method,
            Method::time_steps);
  EXPECT_THAT([] { PeriodicSolver({.max_sweeps = 1, .max_beats = 2}).solve(looped_network(), heartbeat()); },
              ThrowsMessage<SubjectFailure>(HasSubstr("did not converge")));
}

TEST(Periodic, DoesNotDependOnWhatWasSolvedBefore) {
  PeriodicSolver used;
  Network narrowed = looped_network();
  narrowed.segments[1].stenoses = {{0.4, 0.5, 0.1}};
  used.solve(narrowed, heartbeat(5e-5, 1.3));
  used.solve(tube({}), heartbeat(5e-6, 0.5));
  EXPECT_EQ(used.solve(looped_network(), heartbeat()).wave({2, 0.5}).pressure,
            PeriodicSolver().solve(looped_network(), heartbeat()).wave({2, 0.5}).pressure);
}

TEST(Periodic, CheapAreasAgreeWithTheWave) {
  PeriodicSolver solver;
  const PeriodicSolution& solution = solver.solve(looped_network(), heartbeat());
  const std::vector<double> area = solution.wave({1, 0.4}).area;
  EXPECT_EQ(solution.area({1, 0.4}), area);
  EXPECT_NEAR(solution.mean_area({1, 0.4}) / mean(area), 1, 1e-6);
  EXPECT_NEAR(solution.area_at({1, 0.4}, 0.2) / area[100], 1, 1e-6);
}

TEST(Periodic, NamesAVesselThatCollapsesOrOutrunsItsWaves) {
  Network sucked = tube({.wave_speed = 2});
  sucked.outlets[0].outflow_pressure = 0;
  EXPECT_THAT([&] { PeriodicSolver().solve(sucked, heartbeat(1e-7)); },
              ThrowsMessage<SubjectFailure>(AllOf(HasSubstr("'1-2'"), HasSubstr("collapses"))));
  Network flooded = tube({.radius_in = 2e-3, .wave_speed = 3});
  flooded.outlets[0] = {2, 1e6, 0, 0, diastolic};
  EXPECT_THAT([&] { PeriodicSolver().solve(flooded, heartbeat(8e-5)); },
              ThrowsMessage<SubjectFailure>(AllOf(HasSubstr("'1-2'"), HasSubstr("faster than its waves"))));
}

TEST(Periodic, NamesWhatIsWrongWithANetwork) {
  const auto reason = [](const auto& spoil) {
    Network network = looped_network();
    spoil(network);
    try {
      PeriodicSolver().solve(network, heartbeat());
    } catch (const SubjectFailure& failure) {
      return std::string(failure.what());
    }
    return std::string();
  };
  EXPECT_THAT(reason([](Network& n) { n.segments.push_back(segment(7, 8, {})); }), HasSubstr("'7-8' is not connected"));
  EXPECT_THAT(reason([](Network& n) { n.outlets.pop_back(); }), HasSubstr("'3-5' has a free end"));
  EXPECT_THAT(reason([](Network& n) { n.segments[1].length = 0; }), HasSubstr("'2-3' needs a length"));
  EXPECT_THAT(reason([](Network& n) { n.segments[1].length = 1e9; }), HasSubstr("in metres"));
  EXPECT_THAT(reason([](Network& n) {
                n.segments[1].stenoses = {{0.1, 0.3, 0.5}, {0.2, 0.4, 0.5}};
              }),
              HasSubstr("overlap"));
  EXPECT_THAT(reason([](Network& n) { n.outlets[0].r1 = n.outlets[1].r1 = INFINITY; }),
              HasSubstr("no outlet lets blood out"));
}

TEST(Stenosis, GivesTheDropsOfYoungAndTsai) {
  // By hand, for a lumen of 8 mm, a length of 20 mm and 10 ml/s: the viscous and the turbulent part, in Pa.
  for (const auto& [severity, drop] : {std::pair{0.5, 25.7 + 31.9}, {0.75, 92.2 + 287.0}, {0.9, 516 + 2583}}) {
    Network network = tube({0.1, 4e-3, 4e-3, 1e3});
    network.segments[0].stenoses = {{0.4, 0.6, 1 - severity}};
    EXPECT_NEAR(steady_drop(network, 1e-5, 0.4, 0.6), drop, 2e-3 * drop);
    EXPECT_NEAR(PeriodicSolver().solve(network, steady(1e-5)).mean_area({0, 0.5}), (1 - severity) * pi * 16e-6, 1e-12);
  }
}

TEST(Stenosis, MayFillItsSegmentOrHaveNoSeverity) {
  Network network = tube({0.02, 4e-3, 4e-3, 1e3});
  network.segments[0].stenoses = {{0, 1, 0.25}};
  EXPECT_NEAR(steady_drop(network, 1e-5), 92.2 + 287.0, 0.5);
  network = looped_network();
  network.segments[0].stenoses = {{0.3, 0.4, 1}};
  EXPECT_EQ(PeriodicSolver().solve(network, heartbeat()).wave({0, 0.9}).pressure,
            PeriodicSolver().solve(looped_network(), heartbeat()).wave({0, 0.9}).pressure);
}

TEST(Aneurysm, IsMeshedFinelyEnoughWithoutBeingAsked) {
  Network network = looped_network();
  network.segments[0].breaks = {0.4, 0.6};
  network.segments[0].wall = [healthy = network.segments[0].wall](double x) {
    const double bulge = x > 0.4 && x < 0.6 ? (1 - std::cos(2 * pi * (x - 0.4) / 0.2)) / 2 : 0;
    return Wall{healthy(x).radius * (1 + 3 * bulge), healthy(x).stiffness * (1 + 3.7 * bulge), healthy(x).viscosity};
  };
  const Wave usual = PeriodicSolver().solve(network, heartbeat()).wave({0, 0.5});
  const Wave fine = PeriodicSolver({.element_length = 0.01}).solve(network, heartbeat()).wave({0, 0.5});
  EXPECT_LT(largest_difference(usual.pressure, fine.pressure), 0.02 * units::mmhg);
  EXPECT_NEAR(mean(usual.area) / mean(fine.area), 1, 5e-3);
}

}  // namespace
}  // namespace pulsemill::testing
