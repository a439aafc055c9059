#include <gmock/gmock.h>

#include "solver/model/failure.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/transient_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

/// The single pulse of Boileau et al. (2015): a tube of radius 1 cm with Eh = 600 Pa·m, and an absorbing end.
Network pulse_tube(double length, double viscosity, double reflection = 0) {
  const Blood fluid{1050, viscosity, 9};
  const Wall wall{0.01, 600, 0};
  return {fluid,
          {{"tube", 1, 2, length, 0, [=](double) { return wall; }}},
          {reflecting_outlet(2, characteristic_impedance(wall, fluid), reflection, 0)}};
}

Protocol single_pulse(double duration) {
  return {{{duration, [](double t) { return 1e-6 * std::exp(-1e4 * (t - 0.05) * (t - 0.05)); }}}, Start::rest};
}

double peak(const Wave& wave) { return *std::max_element(wave.pressure.begin(), wave.pressure.end()); }

TEST(Transient, SinglePulseKeepsTheHeightAndSpeedOfLinearTheory) {
  const double area = pi * 1e-4, speed = std::sqrt(2 * 600 / (3 * 1050 * 0.01)), height = 1050 * speed / area * 1e-6;
  const std::vector<double> times{0.1, 0.3, 0.5, 0.7, 0.9, 1.1, 1.3, 1.5};
  std::vector<Location> peaks;
  peaks.reserve(times.size());
  for (const double time : times) peaks.push_back({0, speed * (time - 0.05) / 10});
  for (const double viscosity : {0.0, 0.004}) {
    const Recording found =
        record(pulse_tube(10, viscosity), single_pulse(1.6), peaks, {.sample_rate = 5000, .element_length = 0.03});
    for (std::size_t i = 0; i < times.size(); ++i) {
      const double theory = height * std::exp(-11 * pi * viscosity * 10 * peaks[i].fraction / (1050 * speed * area));
      EXPECT_NEAR(peak(found.waves[i]) / theory, 1, 0.005) << "viscosity " << viscosity << " at " << times[i] << " s";
      const auto& pressure = found.waves[i].pressure;
      const double arrival = (std::max_element(pressure.begin(), pressure.end()) - pressure.begin()) / 5000.0;
      EXPECT_NEAR(arrival, times[i], 1.2e-3);  // even this small a pulse gains 1 ms on linear theory
    }
    EXPECT_LT(std::abs(found.mass_balance), 1e-3);
  }
}

TEST(Transient, OutletReflectsItsShareOfAPulse) {
  for (const double share : {0.0, 0.4, 1.0, -0.5}) {
    const Recording found = record(pulse_tube(0.5, 0, share), single_pulse(0.2), {{0, 0}, {0, 1}},
                                   {.sample_rate = 4000, .element_length = 0.04});
    EXPECT_NEAR(peak(found.waves[1]) / peak(found.waves[0]), 1 + share, 0.005);
  }
}

TEST(Transient, TaperedNetworkStaysAtRest) {
  Network network = looped_network();
  for (Outlet& outlet : network.outlets) outlet.outflow_pressure = diastolic;
  const Wave wave = record(network, {{steady(0)}, Start::rest}, {{1, 0.3}}).waves[0];
  EXPECT_LT(largest_difference(wave.pressure, std::vector<double>(50, diastolic)), 1e-6);
  EXPECT_LT(largest_difference(wave.flow, std::vector<double>(50, 0)), 1e-14);
}

TEST(Transient, FillsAWindkesselAtItsTimeConstant) {
  Network network = tube({0.01, 5e-3, 5e-3, 1e3});  // too stiff and short to count
  const Outlet outlet = network.outlets[0] = {2, 0, 6e8, 1e-9, 0};
  const Wave wave =
      record(network, {{{1, [](double t) { return 1e-5 * t; }}}, Start::zero_pressure}, {{0, 1}}).waves[0];
  const double tau = outlet.r2 * outlet.compliance;
  for (const int n : {50, 200, 499}) {
    const double t = n / 500.0;
    EXPECT_NEAR(wave.pressure[n], 1e-5 * outlet.r2 * (t - tau * (1 - std::exp(-t / tau))), 0.5);
  }
}

TEST(Transient, StaysOnThePeriodicBeatThroughAStenosis) {
  Network network = looped_network();
  network.segments[3].stenoses = {{0.4, 0.55, 0.1}};
  const std::vector<Location> sites{{0, 0}, {2, 0.4}, {3, 0.5}, {3, 1}};
  const Recording found = record(network, {{heartbeat()}}, sites);
  PeriodicSolver solver;
  const PeriodicSolution& periodic = solver.solve(network, heartbeat());
  for (std::size_t i = 0; i < sites.size(); ++i) {
    const Wave expected = periodic.wave(sites[i]);
    EXPECT_LT(largest_difference(found.waves[i].pressure, expected.pressure), 0.05 * units::mmhg);
    EXPECT_LT(largest_difference(found.waves[i].flow, expected.flow), 1e-7);
    EXPECT_LT(largest_difference(found.waves[i].area, expected.area), 5e-4 * expected.area[0]);
  }
}

TEST(Transient, ShowsItsOrderInTime) {
  const Inflow smooth{0.2, [](double t) { return 1e-4 * std::pow(std::sin(pi * t / 0.2), 6); }};
  Network network = looped_network();
  for (Outlet& outlet : network.outlets) outlet.outflow_pressure = diastolic;
  for (const int order : {3, 5}) {
    const auto with_step = [&](double step) {
      const std::string options =
          "-ts_adapt_type none -ts_arkimex_type " + std::to_string(order) + " -ts_dt " + std::to_string(step);
      return record(network, {{smooth}, Start::rest}, {{4, 0.5}}, {.step_tolerance = 1e-10, .petsc_options = options})
          .waves[0]
          .pressure;
    };
    const auto coarse = with_step(2e-3), middle = with_step(1e-3), fine = with_step(5e-4);
    EXPECT_NEAR(std::log2(largest_difference(coarse, middle) / largest_difference(middle, fine)), order, 0.2);
  }
}

TEST(Transient, TakesPetscsOwnOptions) {
  const Protocol protocol{{heartbeat()}};
  const Wave usual = record(looped_network(), protocol, {{4, 0.5}}).waves[0];
  // Newer PETSc starts our usual scheme with a singular solve, which finite differences cannot do.
  const Settings matrix_free{.step_tolerance = Settings{}.step_tolerance / 10,  // as BDF is of low order
                             .petsc_options = "-ts_type bdf -snes_mf_operator -ksp_type gmres"};
  const Wave other = record(looped_network(), protocol, {{4, 0.5}}, matrix_free).waves[0];
  EXPECT_NE(other.pressure, usual.pressure);
  EXPECT_LT(largest_difference(other.pressure, usual.pressure), 0.05 * units::mmhg);
  EXPECT_THAT([&] { record(looped_network(), protocol, {}, {.petsc_options = "-ts_type nonsense"}); },
              ::testing::ThrowsMessage<std::exception>(::testing::HasSubstr("nonsense")));
}

TEST(Transient, CanBeAbandonedBetweenSteps) {
  struct Stop {};
  EXPECT_THROW(record(looped_network(), {{heartbeat()}}, {}, {}, [] { throw Stop{}; }), Stop);
}

}  // namespace
}  // namespace pulsemill::testing
