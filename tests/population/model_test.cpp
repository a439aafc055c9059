#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "base/table/table.hpp"
#include "io/config/config.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"
#include "tests/support/reference.hpp"

namespace pulsemill::population {
namespace {

using ::testing::HasSubstr, ::testing::ThrowsMessage;
using units::ml, units::mm;

Population healthy(const std::vector<std::string>& overrides = {}) {
  return io::load_config("healthy", overrides).population;
}

Model modified(const std::string& modifier) { return healthy({"modifiers.change=" + modifier}).model(1); }

double input(const Population& population, std::uint64_t subject, const std::string& name) {
  const auto found = std::ranges::find(population.inputs(), name, &solver::Quantity::name);
  return population.input_values(subject).at(found - population.inputs().begin());
}

double speed(const Model& model, int segment, double fraction = 0.5) {
  return wave_speed(model.network.segments[segment - 1].wall(fraction), model.network.blood);
}

solver::Outlet outlet(const Model& model, int segment) {
  const auto& outlets = model.network.outlets;
  const auto found = std::ranges::find(outlets, model.network.segments[segment - 1].to_node, &solver::Outlet::node);
  return found == outlets.end() ? solver::Outlet{} : *found;
}

double conductance(const Model& model) {
  double sum = 0;
  for (const solver::Outlet& each : model.network.outlets) sum += 1 / (each.r1 + each.r2);
  return sum;
}

/// A fork whose second branch points backwards, fed by a triangular beat with reverse flow.
Population fork(const std::string& more = "") {
  return io::load_resolved(R"(
blood: {density_kg_m3: 1050, viscosity_pa_s: 0.002}
network:
  reference_pressure_mmhg: 80
  wave_speed_exponent: 0.3
  max_r1_share: 0.9
  table: |
    segment,name,from_node,to_node,length_m,radius_m,wave_speed_coefficient,resistance_pa_s_m3,compliance_m3_pa
    1,trunk,1,2,0.2,0.01,14.3,,
    2,wide,2,3,0.1,0.005,14.3,3e8,1e-9
    3,narrow,4,2,0.1,0.001,15.6,1e9,1e-10
inflow:
  table: |
    time_s,flow_ml_s
    0,0
    0.125,400
    0.25,0
    0.28125,-40
    0.3125,0
    1,0
)" + more)
      .population;
}

TEST(AgeModel, GivesThePublishedGeometryAndOutlets) {
  SKIP_WITHOUT_REFERENCE();
  const Population pwdb = io::load_config("pwdb").population;
  for (const auto& [subject, file] : {std::pair{1, "0001"}, {6, "0006"}, {462, "0462"}}) {
    const auto table = Table::read(testing::reference_dir() / "pwdb" / ("pwdb_geo_" + std::string(file) + ".csv"));
    const Model model = pwdb.model(subject);
    ASSERT_EQ(table.rows(), model.network.segments.size());
    for (std::size_t row = 0; row < table.rows(); ++row) {
      const solver::Segment& segment = model.network.segments[row];
      const solver::Outlet end = outlet(model, static_cast<int>(row + 1));
      const std::vector<double> ours{row + 1.0,      1.0 * segment.from_node, 1.0 * segment.to_node,
                                     segment.length, segment.wall(0).radius,  segment.wall(1).radius,
                                     end.compliance, end.r1 + end.r2};
      for (std::size_t column = 0; column < ours.size(); ++column) {
        EXPECT_EQ(parse_number(format_number(ours[column], 5)), table.number(row, column))
            << "subject " << subject << ", segment " << row + 1 << ", " << table.header()[column] << ": "
            << ours[column];
      }
    }
  }
}

TEST(AgeModel, GivesThePublishedInputsOfTheFirstSubject) {
  const Population population = healthy();
  const std::vector<std::pair<std::string, double>> published{{"heart_rate", 72.916},
                                                              {"stroke_volume", 66.334},
                                                              {"ejection_time", 282},
                                                              {"mean_pressure", 88.925},
                                                              {"reference_pressure", 74.9},
                                                              {"peripheral_resistance", 9.2167e7},
                                                              {"k3", 53849}};
  for (const auto& [name, value] : published)
    EXPECT_NEAR(input(population, 1, "input_" + name) / value, 1, 1e-5) << name;
}

TEST(AgeModel, MeetsItsTargetsAtAnyAgeAndVariation) {
  std::vector<std::string> overrides{"design={kind: random, subjects: 50}",
                                     "design.axes.age={distribution: uniform, min: 25, max: 75}"};
  for (const std::string name : {"heart_rate", "stroke_volume", "mean_pressure", "diameter", "wave_speed"}) {
    overrides.push_back("design.axes." + name + "_sd={distribution: uniform, min: -2.5, max: 2.5}");
  }
  const Population population = healthy(overrides);
  for (std::uint64_t subject = 1; subject <= population.size(); ++subject) {
    const Model model = population.model(subject);
    const double flow = solver::mean_flow(model.inflow);
    const double output =
        input(population, subject, "input_heart_rate") * input(population, subject, "input_stroke_volume");
    EXPECT_NEAR(flow / ml * 60 / output, 1, 1e-5);
    EXPECT_NEAR(estimate_mean_pressure(model.network, flow) / units::mmhg,
                input(population, subject, "input_mean_pressure"), 1e-3);
    EXPECT_NEAR(std::remainder(model.inflow.period, 0.002), 0, 1e-12);
    EXPECT_LE(model.inflow.period, population.longest_duration());
  }
}

TEST(Parameters, TakeAnSdAFactorOrAValue) {
  const double usual = input(healthy(), 1, "input_heart_rate");
  EXPECT_NEAR(input(healthy({"design.axes.heart_rate_sd=2"}), 1, "input_heart_rate"), usual + 2 * 11.19575, 1e-9);
  EXPECT_NEAR(input(healthy({"design.axes.heart_rate_factor=1.5"}), 1, "input_heart_rate"), usual * 1.5, 1e-9);
  const Population absolute = healthy({"design.axes={heart_rate_bpm: 50, blood_viscosity_pa_s: 0.004}"});
  EXPECT_DOUBLE_EQ(absolute.model(1).inflow.period, 1.2);
  EXPECT_EQ(absolute.model(1).network.blood.viscosity, 0.004);
  EXPECT_TRUE(std::isnan(input(absolute, 1, "heart_rate_sd")));
}

TEST(Parameters, FailAnImpossibleSubjectWithItsReasonAndKeepItsInputs) {
  const std::vector<std::pair<std::string, std::string>> cases{{"reverse_volume_sd: [0, -2]", "reverse volume"},
                                                               {"stroke_volume_sd: [0, -5]", "stroke volume"},
                                                               {"ejection_time_ms: [282, 800]", "longer than the beat"},
                                                               {"peak_flow_time_ms: [79, 400]", "peak of flow"},
                                                               {"mean_pressure_mmhg: [90, 30]", "outflow pressure"},
                                                               {"wave_speed_sd: [0, -12]", "wave speed"},
                                                               {"heart_rate_bpm: [60, -5]", "heart rate"},
                                                               {"diameter_factor: [1, 0]", "diameters"}};
  for (const auto& [axis, reason] : cases) {
    const Population population = healthy({"design.axes={" + axis + "}"});
    EXPECT_NO_THROW(static_cast<void>(population.model(1)));
    EXPECT_THAT([&] { return population.model(2); }, ThrowsMessage<solver::SubjectFailure>(HasSubstr(reason)));
    EXPECT_EQ(population.input_values(2).size(), population.inputs().size());
    EXPECT_EQ(input(population, 2, "age"), 25);
  }
}

TEST(Modifiers, ScaleTheChosenSegmentsAlone) {
  const Model before = healthy().model(1);
  const Model after = modified(
      "{kind: scale_segments, segments: [aorta, Left Femoral, 46], except: 2, wave_speed_factor: 1.2, "
      "stiffness_factor: 4, length_factor: 2, wall_viscosity_factor: 3}");
  for (const int segment : {1, 2, 3, 39, 46}) {
    const bool chosen = segment != 2 && segment != 3;
    const solver::Segment &was = before.network.segments[segment - 1], &is = after.network.segments[segment - 1];
    EXPECT_NEAR(speed(after, segment) / speed(before, segment), chosen ? 2.4 : 1, 1e-12) << segment;
    EXPECT_NEAR(is.length / was.length, chosen ? 2 : 1, 1e-12);
    EXPECT_NEAR(is.wall(0).viscosity / was.wall(0).viscosity, chosen ? 3 : 1, 1e-12);
  }
}

TEST(Modifiers, ReadTheWallLawAtTheNewRadiusUnlessTheWaveSpeedIsKept) {
  const std::string widen = "modifiers: {wide: {kind: scale_segments, segments: all, radius_factor: 1.4";
  EXPECT_NEAR(speed(fork(widen + "}}").model(1), 1), 14.3 / std::pow(28, 0.3), 1e-12);
  const Model kept = fork(widen + ", keep_wave_speed: true}}").model(1);
  EXPECT_NEAR(speed(kept, 1), 14.3 / std::pow(20, 0.3), 1e-12);
  EXPECT_NEAR(kept.network.segments[0].wall(0).radius, 14 * mm, 1e-15);
}

TEST(Modifiers, ScaleBedsByAFactorOrToATotalConductance) {
  const Model before = healthy().model(1);
  const auto resistance = [](const Model& model, int segment) {
    return outlet(model, segment).r1 + outlet(model, segment).r2;
  };
  const Model calf = modified("{kind: scale_beds, beds: left_calf, resistance_factor: 2, compliance_factor: 0.5}");
  EXPECT_NEAR(resistance(calf, 49) / resistance(before, 49), 2, 1e-12);
  EXPECT_EQ(outlet(calf, 49).compliance, outlet(before, 49).compliance / 2);
  EXPECT_EQ(resistance(calf, 55), resistance(before, 55));

  const Model working = modified("{kind: scale_beds, beds: legs, total_conductance_factor: 1.8}");
  EXPECT_NEAR(conductance(working) / conductance(before), 1.8, 1e-12);
  EXPECT_EQ(resistance(working, 36), resistance(before, 36));
  EXPECT_GE(outlet(working, 49).r2, 0);
}

TEST(Modifiers, PlaceAStenosisWhoseSeverityIsByAreaOrByDiameter) {
  const std::string lesion = "{kind: stenosis, segment: 46, position: 0.25, length_mm: 44.3, ";
  const solver::Stenosis by_area = modified(lesion + "area_severity_percent: 70}").network.segments[45].stenoses.at(0);
  EXPECT_NEAR(by_area.start, 0.2, 1e-12);
  EXPECT_NEAR(by_area.end, 0.3, 1e-12);
  EXPECT_NEAR(by_area.area_ratio, 0.3, 1e-12);
  EXPECT_NEAR(modified(lesion + "diameter_severity_percent: 70}").network.segments[45].stenoses.at(0).area_ratio, 0.09,
              1e-12);
}

TEST(Modifiers, BlendAnAneurysmIntoTheHealthyWall) {
  const auto was = healthy().model(1).network.segments[38].wall;
  const solver::Segment is =
      modified("{kind: aneurysm, segment: 39, length_mm: 53, diameter_mm: 50, stiffness_factor: 4}")
          .network.segments[38];
  EXPECT_THAT(is.breaks, ::testing::Pointwise(::testing::DoubleEq(), {0.25, 0.75}));
  EXPECT_EQ(is.wall(0.25).radius, was(0.25).radius);
  EXPECT_NEAR(is.wall(0.375).radius, (was(0.375).radius + 25 * mm) / 2, 1e-12);
  EXPECT_NEAR(is.wall(0.5).radius, 25 * mm, 1e-12);
  EXPECT_NEAR(is.wall(0.5).stiffness / was(0.5).stiffness, 4, 1e-12);
}

TEST(Outlets, SitAtTheFreeEndAndMatchTheVesselUpToTheirShare) {
  const solver::Network network = fork().model(1).network;
  ASSERT_EQ(network.outlets.size(), 2);
  EXPECT_NEAR(network.outlets[0].r1, 1050 * 14.3 / std::pow(10, 0.3) / (std::numbers::pi * 25e-6), 1);
  EXPECT_NEAR(network.outlets[0].r1 + network.outlets[0].r2, 3e8, 1);
  EXPECT_EQ(network.outlets[1].node, 4);
  EXPECT_NEAR(network.outlets[1].r1, 0.9e9, 1);
}

TEST(MeasuredInflow, KeepsItsSystoleAtAnotherRateAndScalesWholeWithTheVolume) {
  const solver::Inflow given = fork().model(1).inflow;
  const solver::Inflow changed =
      fork("design: {axes: {heart_rate_factor: 1.25, stroke_volume_factor: 0.8}}").model(1).inflow;
  EXPECT_DOUBLE_EQ(changed.period, 0.8);
  for (int n = 0; n <= 80; ++n) EXPECT_NEAR(changed.flow(n * 0.01), 0.8 * given.flow(n * 0.01), 1e-6 * ml) << n;
  EXPECT_NEAR(input(fork(), 1, "input_stroke_volume"), 48.75, 1e-6);
  EXPECT_NEAR(input(fork(), 1, "input_ejection_time"), 250, 0.1);
}

TEST(Recording, PlaysListedBeatsAndThenNothingUntilItsEnd) {
  const Population population = fork(
      "recording: {start: rest, duration_s: 4, beats: [{period_s: 0.6}, {period_factor: 1.4, stroke_volume_factor: "
      "0.5}]}");
  const solver::Protocol protocol = population.model(1).protocol.value_or(solver::Protocol{});
  ASSERT_EQ(protocol.beats.size(), 3);
  EXPECT_EQ(protocol.start, solver::Start::rest);
  const std::vector<std::pair<double, double>> expected{{0.6, 48.75}, {1.4, 24.375}, {2, 0}};
  for (std::size_t k = 0; k < expected.size(); ++k) {
    EXPECT_NEAR(protocol.beats[k].period, expected[k].first, 1e-12);
    EXPECT_NEAR(mean_flow(protocol.beats[k]) * protocol.beats[k].period / ml, expected[k].second, 1e-3);
  }
  EXPECT_EQ(population.longest_duration(), 4);
}

TEST(Recording, HasTheVariabilityAskedFor) {
  struct Case {
    std::string rhythm;
    double sd, correlation;  // of the period, and of one with the next
  };
  const double neighbours = std::cos(2 * std::numbers::pi * 0.1);
  for (const auto& [rhythm, sd, correlation] :
       {Case{"{irregularity: 0.2}", 0.2, 0},
        Case{"{bands: {slow: {frequency_hz: 0.1, width_hz: 0.01, sd_ms: 40}}}", 0.04, neighbours}}) {
    const Population population = fork("recording: {beats: 4000, rhythm: " + rhythm + "}");
    const auto beats = population.model(1).protocol.value_or(solver::Protocol{}).beats;
    double mean = 0, variance = 0, covariance = 0;
    for (std::size_t k = 1; k < beats.size(); ++k) {
      mean += beats[k].period / 3999;
      variance += std::pow(beats[k].period - 1, 2) / 3999;
      covariance += (beats[k].period - 1) * (beats[k - 1].period - 1) / 3999;
    }
    // Each tolerance is four standard errors for independent beats.
    EXPECT_NEAR(mean, 1, 0.064 * sd);
    EXPECT_NEAR(std::sqrt(variance) / sd, 1, 0.05);
    EXPECT_NEAR(covariance / variance, correlation, 0.064);
  }
}

TEST(Recording, GivesAControlAndItsCasesOneRhythmAndOthersTheirOwn) {
  const Population population = fork(
      "recording: {duration_s: 5, rhythm: {irregularity: 0.2}}\n"
      "design: {axes: {blood_density_factor: [1, 1.1]}, conditions: {blood_viscosity_factor: [1, 2]}}");
  const auto second_period = [&](int subject) {
    return population.model(subject).protocol.value_or(solver::Protocol{}).beats.at(1).period;
  };
  EXPECT_EQ(second_period(1), second_period(2));
  EXPECT_NE(second_period(1), second_period(3));
  EXPECT_EQ(input(population, 4, "control_subject"), 3);
}

}  // namespace
}  // namespace pulsemill::population
