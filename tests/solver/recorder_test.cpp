#include "solver/transient/recorder.hpp"

#include <gtest/gtest.h>

#include "population/design/random.hpp"
#include "solver/model/units.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

/// Beats of random lengths and strengths, with a pause and a last one that stops in mid-ejection.
Protocol irregular_beats(int count) {
  Protocol protocol;
  for (int k = 0; k < count; ++k) {
    const population::Random draw = population::Random(1).branch(k);
    const double strength = k == 3 ? 0 : 0.5 + draw.branch(0).uniform();
    protocol.beats.push_back({k + 1 < count ? 0.5 + 0.6 * draw.branch(1).uniform() : 0.09, [strength](double time) {
                                return time < 0.3 ? strength * 2e-4 * std::pow(std::sin(pi * time / 0.3), 2) : 0;
                              }});
  }
  return protocol;
}

void expect_time_steps_waves(const Network& network, const Protocol& protocol) {
  const std::vector<Location> sites{{0, 0}, {2, 0.5}, {4, 1}};
  const Recording balanced = Recorder().record(network, protocol, sites), stepped = record(network, protocol, sites);
  ASSERT_EQ(balanced.method, Method::plain_sweeps);
  for (std::size_t i = 0; i < sites.size(); ++i) {
    ASSERT_EQ(balanced.waves[i].pressure.size(), stepped.waves[i].pressure.size());
    EXPECT_LT(largest_difference(balanced.waves[i].pressure, stepped.waves[i].pressure), 0.05 * units::mmhg) << i;
    EXPECT_LT(largest_difference(balanced.waves[i].flow, stepped.waves[i].flow), 0.5 * units::ml) << i;
  }
}

TEST(Recorder, WindowsAgreeWithTimeStepsAcrossTheirSeams) {
  expect_time_steps_waves(looped_network(), irregular_beats(40));
}

TEST(Recorder, ALeadInGrowsUntilASlowBedHasForgotten) {
  Network network = looped_network();
  Outlet& slow = network.outlets.back();  // its store hardly shows in the RC of the whole
  slow.r1 = slow.r2 = 2 * (slow.r1 + slow.r2);
  slow.compliance = 4 / slow.r1;
  expect_time_steps_waves(network, irregular_beats(40));
}

TEST(Recorder, UsesTimeSteppingWhereHarmonicBalanceWillNotDo) {
  Protocol protocol = irregular_beats(3);
  Recorder recorder;
  const auto method = [&](const Network& network, const Settings& settings) {
    return recorder.record(network, protocol, {{0, 0}}, settings).method;
  };
  EXPECT_EQ(method(looped_network(), {.first_method = Method::time_steps}), Method::time_steps);
  EXPECT_EQ(method(looped_network(), {.petsc_options = "-ts_type bdf"}), Method::time_steps);
  EXPECT_EQ(method(looped_network(), {.max_sweeps = 1}), Method::time_steps);
  Network endless = looped_network();
  for (Outlet& outlet : endless.outlets) outlet.compliance *= 100;
  EXPECT_EQ(method(endless, {}), Method::time_steps);
  EXPECT_EQ(method(looped_network(), {}), Method::plain_sweeps);
  protocol.start = Start::rest;
  EXPECT_EQ(method(looped_network(), {}), Method::time_steps);
}

TEST(Recorder, NoRecordingDependsOnTheOneBefore) {
  Recorder used;
  used.record(looped_network(), irregular_beats(25), {{0, 0}});
  EXPECT_EQ(used.record(looped_network(), irregular_beats(5), {{4, 1}}).waves[0].pressure,
            Recorder().record(looped_network(), irregular_beats(5), {{4, 1}}).waves[0].pressure);
}

}  // namespace
}  // namespace pulsemill::testing
