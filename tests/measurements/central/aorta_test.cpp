#include "measurements/central/methods/aorta.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "measurements/central/assessment.hpp"
#include "measurements/central/methods/estimator.hpp"
#include "measurements/central/methods/windkessel_fits.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::measurements::central {
namespace {

using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

/// A smooth ejection with the period and stroke volume of subject 1 of the Pulse Wave Database.
Beat ejection() {
  constexpr double period = 0.824, duration = 0.3, volume = 66.306 * units::ml;
  Beat flow{period, std::vector<double>(8241)};
  for (std::size_t n = 0; flow.time(n) < duration; ++n) {
    flow.samples[n] = 2 * volume / duration * std::pow(std::sin(std::numbers::pi * flow.time(n) / duration), 2);
  }
  return flow;
}

/// That subject with a cuff, as Mariscal-Harana et al. (2021) set up their 1-D aorta.
Patient example() {
  Patient patient{.flow = ejection(),
                  .peripheral = Levels::of_cuff(15044.02, 9756.66),
                  .wave_speed = 6.1531,
                  .blood = {1060, 0.0025}};
  patient.geometry = {{{0.060, 0.018230, 0.018017},
                       {0.020, 0.015810, 0.015807},
                       {0.039, 0.015195, 0.015189},
                       {0.052, 0.013474, 0.012232, 0.71053 * patient.flow.mean()},
                       {0.034, 0.008567, 0.008564},
                       {0.0695, 0.004534, 0.003948},
                       {0.034, 0.006737, 0.006123}}};
  return patient;
}

Parameters parameters_of(const Patient& patient) {
  return estimate_parameters(patient, Model::aorta, Selection::defaults(false));
}

std::vector<double> shares_of(const Patient& patient) {
  const Parameters parameters = parameters_of(patient);
  std::vector<double> shares;
  for (const auto& outlet : aorta_network(patient, parameters).outlets) {
    shares.push_back(parameters.resistance / (outlet.r1 + outlet.r2));
  }
  return shares;
}

TEST(CentralAorta, HasTheOutletsOfTheAuthorsExample) {
  constexpr double tolerance = 5e-4;  // the radii are given to four or five digits
  Patient patient = example();
  const Parameters parameters = parameters_of(patient);
  EXPECT_NEAR(parameters.outflow_pressure, 4878.33, 0.01);
  EXPECT_NEAR(parameters.resistance / 8.69066e7, 1, tolerance);
  EXPECT_NEAR(parameters.compliance / 1.25405e-8, 1, tolerance);
  EXPECT_NEAR(vessel_compliance(*patient.geometry, patient.blood, 6.1531) / 3.7165e-9, 1, tolerance);

  // The authors divide the flow with the carotid's radius at its middle, though its outlet is narrower in all else.
  Patient for_shares = patient;
  for_shares.geometry.value()[5].radius_out = (0.004534 + 0.003948) / 2;
  const std::vector<double> shares = shares_of(for_shares);
  for (std::size_t j = 0; j < 4; ++j) patient.geometry.value()[descending_aorta + j].mean_flow = shares[j];

  const std::array resistances{1.2231e8, 5.2731e8, 2.1507e9, 1.0316e9};
  const std::array compliances{7.0721e-9, 1.5368e-9, 3.8012e-10, 7.8555e-10};
  const solver::Network network = aorta_network(patient, parameters);
  ASSERT_EQ(network.outlets.size(), 4U);
  for (std::size_t j = 0; j < 4; ++j) {
    EXPECT_NEAR((network.outlets[j].r1 + network.outlets[j].r2) / resistances[j], 1, tolerance) << j;
    EXPECT_NEAR(network.outlets[j].compliance / compliances[j], 1, tolerance) << j;
  }
}

TEST(CentralAorta, SharesTheFlowByMeasurementsOrElseByAreas) {
  Patient patient = example();
  Geometry& geometry = *patient.geometry;
  geometry[descending_aorta].mean_flow = unknown;
  const std::vector<double> by_area = shares_of(patient);
  EXPECT_NEAR(by_area[0] / by_area[1], std::pow(12.232 / 8.564, 2), 1e-9);
  EXPECT_NEAR(by_area[0] + by_area[1] + by_area[2] + by_area[3], 1, 1e-9);

  const std::vector measured{0.6, 0.2, 0.15, 0.05};
  for (std::size_t j = 0; j < 4; ++j) geometry[descending_aorta + j].mean_flow = measured[j] * 200 * units::ml;
  EXPECT_THAT(shares_of(patient), ::testing::Pointwise(::testing::DoubleNear(1e-9), measured));
}

TEST(CentralAorta, NamesWhatLeavesAnOutletUnphysical) {
  const auto fails_with = [](const Patient& patient, const char* cause) {
    EXPECT_THAT([&] { shares_of(patient); }, ThrowsMessage<solver::SubjectFailure>(HasSubstr(cause)));
  };
  Patient patient = example();
  patient.wave_speed = 3;
  fails_with(patient, "more than the total compliance");
  patient.wave_speed = 60;
  fails_with(patient, "impedance of the descending aorta");
  patient = example();
  (*patient.geometry)[descending_aorta].mean_flow = 1.1 * patient.flow.mean();
  fails_with(patient, "not below that at the aortic root");
}

TEST(CentralAorta, BecomesAWindkesselAsItsVesselsVanish) {
  Patient patient = example();
  for (Vessel& vessel : *patient.geometry) vessel = {0.001, 0.03, 0.03};  // wide, so that ρU²/2 is small
  const Estimate estimate = Estimator()(patient, Model::aorta, Selection::defaults(false));

  const solver::Outlet outlet = aorta_network(patient, estimate.parameters).outlets.front();  // one of four alike
  const double in_vessels = vessel_compliance(*patient.geometry, patient.blood, patient.wave_speed);
  const solver::Windkessel together{outlet.r1 / 4, (outlet.r1 + outlet.r2) / 4, 4 * outlet.compliance + in_vessels,
                                    outlet.outflow_pressure};
  EXPECT_LT(score(estimate.pressure, windkessel_beat(together, patient.flow)).rms, 0.1 * units::mmhg);
}

TEST(CentralFit, RecoversTheWindkesselThatMadeAWave) {
  const solver::Windkessel truth{4e6, 9e7, 1.5e-8, 4400};
  const Beat flow = ejection();
  const solver::Windkessel fitted = fit_windkessel(windkessel_beat(truth, flow), flow, {7e6, 9e7, 1e-8, 4400});
  EXPECT_NEAR(fitted.impedance / truth.impedance, 1, 1e-5);
  EXPECT_NEAR(fitted.compliance / truth.compliance, 1, 1e-5);
}

}  // namespace
}  // namespace pulsemill::measurements::central
