#include <gmock/gmock.h>

#include "solver/model/failure.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "solver/transient/recorder.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;
using units::ml, units::mmhg;

Outlet coronary_outlet(int node, Myocardium drive) {
  drive.compliance = 0.009 * ml / mmhg;
  drive.venous_resistance = 40 * mmhg / ml;
  return {node, 80 * mmhg / ml, 125 * mmhg / ml, 0.001 * ml / mmhg, 5 * mmhg, drive};
}

/// An artery so short and stiff that the outlet has the pressure of its inlet.
Network bare_coronary_outlet() {
  return {blood,
          {segment(1, 2, {1e-3, 2e-3, 2e-3, 50})},
          {coronary_outlet(2, {.wave = 1})},
          1,
          {{1, Port::Kind::inlet_pressure}}};
}

Inflow coronary_sines() {
  return {1,
          [](double) { return 0; },
          {[](double t) { return (100 + 20 * std::sin(2 * pi * t)) * mmhg; },
           [](double t) { return (60 + 60 * std::sin(2 * pi * t)) * mmhg; }}};
}

TEST(Coronary, HasTheExactFlowOfItsCircuitByEveryMethod) {
  std::vector<double> exact(500);
  for (int n = 0; n < 500; ++n) exact[n] = (0.387755 + 0.128456 * std::sin(2 * pi * n / 500 + 178.105 * pi / 180)) * ml;
  const Network network = bare_coronary_outlet();
  for (const Method method : {Method::plain_sweeps, Method::shifted_sweeps, Method::time_steps}) {
    PeriodicSolver solver({.tolerance = 0.01, .first_method = method, .step_tolerance = 1e-5});
    EXPECT_LT(largest_difference(solver.solve(network, coronary_sines()).wave({0, 1}).flow, exact), 1e-4 * ml);
  }
  EXPECT_LT(largest_difference(record(network, {{coronary_sines()}}, {{0, 1}}, {}).waves[0].flow, exact), 2e-5 * ml);
  const Recording windowed = Recorder().record(network, {{coronary_sines()}}, {{0, 1}}, {});
  EXPECT_EQ(windowed.method, Method::plain_sweeps);
  EXPECT_LT(largest_difference(windowed.waves[0].flow, exact), 2e-5 * ml);
}

TEST(Coronary, AVentricleDrivesItAsATableOfItsPressureDoes) {
  Network network{blood,
                  {segment(1, 2, {0.02, 12e-3}), segment(2, 3, {0.3, 12e-3}), segment(2, 4, {0.05, 2e-3, 2e-3, 10})},
                  {{3, 1.4e7, 1.3e8, 8e-9}, coronary_outlet(4, {.ventricle_share = 1.5})}};
  Inflow inflow = heartbeat(8e-5);
  inflow.heart = {Elastance{0.07 * mmhg / ml, 2.5 * mmhg / ml, 0.36, double_hill(0.595, 1.32, 27.4)},
                  0,
                  500,
                  8 * mmhg,
                  {4e-4, 1e-9, 0.02, 0.12, 0.08},
                  {5e-4, 1e-9, 0.02, 0.3, 0.4}};
  PeriodicSolver solver;
  const PeriodicSolution& driven = solver.solve(network, inflow);
  EXPECT_EQ(driven.diagnostics().method, Method::plain_sweeps);
  const std::vector<double> flow = driven.wave({2, 1}).flow;
  const HeartBeat beat = *driven.heart();
  EXPECT_GT(mean({flow.begin() + 200, flow.end()}), 1.5 * mean({flow.begin(), flow.begin() + 150}));
  EXPECT_LT(largest_difference(record(network, {{inflow}}, {{2, 1}}, {}).waves[0].flow, flow), 3e-3 * ml);
  EXPECT_LT(largest_difference(
                record(network, {{inflow}}, {{2, 1}}, {.first_method = Method::time_steps}).waves[0].flow, flow),
            3e-3 * ml);

  network.outlets[1] = coronary_outlet(4, {.wave = 0});
  inflow.port_waves = {[&](double t) { return 1.5 * beat.at(t).pressure; }};
  EXPECT_LT(largest_difference(solver.solve(network, inflow).wave({2, 1}).flow, flow), 1e-4 * ml);
}

TEST(Coronary, NeedsADrivingPressure) {
  const auto is_refused = ::testing::ThrowsMessage<SubjectFailure>(::testing::HasSubstr("no intramyocardial pressure"));
  for (const Myocardium drive : {Myocardium{}, Myocardium{.ventricle_share = 1}}) {
    Network network = tube({});
    network.outlets[0] = coronary_outlet(2, drive);
    EXPECT_THAT([&] { PeriodicSolver().solve(network, heartbeat(1e-6)); }, is_refused);
    EXPECT_THAT([&] { record(network, {{heartbeat(1e-6)}, Start::rest}, {}, {}); }, is_refused);
  }
}

}  // namespace
}  // namespace pulsemill::testing
