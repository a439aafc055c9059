#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "solver/adaptation/heart_fitter.hpp"
#include "solver/model/failure.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "tests/support/networks.hpp"
#include "tests/support/reference.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;
using units::ml, units::mmhg;

/// A vessel of 8 cm² that is too short to matter, into the reference case's Windkessel.
Network windkessel_load() {
  const double radius = std::sqrt(8e-4 / pi);
  return {blood,
          {segment(1, 2, {1e-4, radius, radius, 8})},
          {{2, 0.04 * mmhg / ml, 0.9 * mmhg / ml, 1.5 * ml / mmhg, 10 * mmhg}}};
}

Elastance reference_elastance() {
  return {0.07 * mmhg / ml, 2.5 * mmhg / ml, 0.362, double_hill(0.215 / 0.362, 1.32, 27.4)};
}

Inflow reference_heart(const Network& network, double open_area = 4e-4, double shut_area = 1e-9) {
  const Ventricle ventricle{
      reference_elastance(),       0, 0.00075 / ml, 8 * mmhg, {open_area, shut_area, 0.02, 0.12, 0.08},
      {5e-4, 1e-9, 0.02, 0.3, 0.4}};
  return {.period = 0.8, .flow = guess_flow(network, ventricle, reference_elastance(), 0.8), .heart = ventricle};
}

/// The heart alone: our outlets see the static pressure, where the reference case's sees the total one.
HeartBeat beat_on_windkessel(const Inflow& inflow) {
  const Network network = windkessel_load();
  const Outlet& outlet = network.outlets[0];
  std::vector<VentricleIntegrator::Harmonic> load(160);
  for (std::size_t k = 0; k < load.size(); ++k) {
    load[k].impedance =
        outlet.r1 + outlet.r2 / std::complex<double>(1, 2 * pi * k / 0.8 * outlet.r2 * outlet.compliance);
  }
  load[0].back_pressure = outlet.outflow_pressure;
  FourierPlans plans;
  VentricleIntegrator integrator;
  integrator.start(network, inflow, {outlet.r1 + outlet.r2, outlet.compliance, outlet.r1}, 160, plans);
  EXPECT_TRUE(integrator.settle(load, 0.1));
  return integrator.beat();
}

TEST(Heart, OnAWindkesselFollowsAnIndependentSolution) {
  SKIP_WITHOUT_REFERENCE();
  const HeartBeat beat = beat_on_windkessel(reference_heart(windkessel_load()));
  std::ifstream file(reference_dir() / "heart" / "heart-windkessel.csv");
  double volume_error = 0, ventricle_error = 0, root_error = 0;
  int rows = 0;
  for (std::string line; std::getline(file, line);) {
    std::ranges::replace(line, ',', ' ');
    double time = 0, volume = 0, ventricle = 0, root = 0;
    if (!(std::istringstream(line) >> time >> volume >> ventricle >> root)) continue;
    const HeartInstant ours = beat.at(time);
    volume_error = std::max(volume_error, std::abs(ours.volume / ml - volume));
    ventricle_error = std::max(ventricle_error, std::abs(ours.pressure / mmhg - ventricle));
    root_error = std::max(root_error, std::abs((ours.pressure - ours.drop) / mmhg - root));
    ++rows;
  }
  std::cout << "volume " << volume_error << " ml, ventricle " << ventricle_error << ", root " << root_error
            << " mmHg\n";
  EXPECT_GE(rows, 400);
  EXPECT_LT(volume_error, 0.1);
  EXPECT_LT(ventricle_error, 0.1);
  EXPECT_LT(root_error, 0.1);
}

TEST(Heart, HasTheVolumesAndPressuresOfThatSolutionWithANarrowOrLeakingValve) {
  // The valve's two areas; SV, EDV and ESV; the root's extremes and the ventricle's peak.
  for (const auto [open, shut, stroke, fullest, emptiest, systolic, diastolic, peak] :
       {std::array{4e-4, 1e-9, 76.38, 126.02, 49.26, 118.60, 79.23, 118.29},
        {0.75e-4, 1e-9, 69.12, 125.99, 56.87, 109.45, 74.08, 146.41},
        {4e-4, 0.3e-4, 51.50, 140.27, 39.98, 98.88, 38.61, 98.44}}) {
    const HeartBeat beat = beat_on_windkessel(reference_heart(windkessel_load(), open, shut));
    const auto root = [](const HeartInstant& at) { return (at.pressure - at.drop) / mmhg; };
    EXPECT_NEAR(beat.mean_flow() * 0.8 / ml, stroke, 0.03);
    EXPECT_NEAR(std::ranges::max(beat.instants, {}, &HeartInstant::volume).volume / ml, fullest, 0.03);
    EXPECT_NEAR(std::ranges::min(beat.instants, {}, &HeartInstant::volume).volume / ml, emptiest, 0.03);
    EXPECT_NEAR(root(std::ranges::max(beat.instants, {}, root)), systolic, 0.03);
    EXPECT_NEAR(root(std::ranges::min(beat.instants, {}, root)), diastolic, 0.03);
    EXPECT_NEAR(std::ranges::max(beat.instants, {}, &HeartInstant::pressure).pressure / mmhg, peak, 0.03);
  }
}

TEST(Heart, EveryMethodFindsTheSameBeatInANetwork) {
  const Network network = looped_network();
  const Inflow inflow = reference_heart(network);
  PeriodicSolver plain({.max_frequency = 400});
  const PeriodicSolution& expected = plain.solve(network, inflow);
  for (const Method method : {Method::shifted_sweeps, Method::time_steps}) {
    PeriodicSolver other({.max_frequency = 400, .first_method = method});
    const PeriodicSolution& found = other.solve(network, inflow);
    EXPECT_EQ(found.diagnostics().method, method);
    EXPECT_LT(largest_difference(found.wave({4, 0.5}).pressure, expected.wave({4, 0.5}).pressure), 0.1 * mmhg);
    EXPECT_NEAR(found.heart()->mean_flow() / expected.heart()->mean_flow(), 1, 1e-3);
    EXPECT_LT(std::abs(found.diagnostics().mass_balance), 1e-3);
  }
}

TEST(Heart, AValveThatNeverOpensFailsTheSubject) {
  Network network = looped_network();
  for (Outlet& outlet : network.outlets) outlet.outflow_pressure = 300 * mmhg;
  EXPECT_THAT([&] { PeriodicSolver().solve(network, reference_heart(network)); },
              ::testing::ThrowsMessage<SubjectFailure>(::testing::HasSubstr("never opens")));
}

}  // namespace
}  // namespace pulsemill::testing
