#include <gtest/gtest.h>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/harmonic_balance.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

/// The harmonics above a nonlinear cutoff, against those under a cutoff above them all, where no element is inactive.
struct AboveCutoff {
  static constexpr int cutoff = 4, blocks = 20;

  AboveCutoff(const Network& network, const Inflow& inflow, double negligible = 0) {
    Mesh mesh;
    build_mesh(network, {}, mesh);
    FourierPlans plans;
    HarmonicBalance with(mesh, plans), without(mesh, plans);
    for (HarmonicBalance* balance : {&with, &without}) {
      balance->start(network, inflow, blocks, blocks, 1);
      balance->raise_cutoff(blocks);  // which leaves numbers that the inactive elements must hide
    }
    with.reset_cutoff();
    with.raise_cutoff(cutoff);
    reported_rms = with.solve_above_cutoff(negligible);

    const auto rms = [](const FloatBlock& harmonics) { return std::sqrt(2.0 * sum_of_lanes(norm(harmonics))); };
    double pulse = 0;
    for (const Element& element : mesh.elements) {
      for (int i = element.first_point; i < element.first_point + element.points; ++i) {
        pulse = std::max(pulse, rms(without.spectra().block[0].points[i].pressure));
        double square = std::pow(rms(without.spectra().block[cutoff - 1].points[i].pressure), 2);
        for (int b = cutoff; b < blocks; ++b) {
          const PointSpectra &found = with.spectra().block[b].at(i), &whole = without.spectra().block[b].points[i];
          error = std::max({error, rms(found.pressure - whole.pressure), rms(found.flow - whole.flow) / element.tau});
          inactive_share += rms(found.pressure) == 0 ? 1.0 / (mesh.points.size() * (blocks - cutoff)) : 0;
          square += std::pow(rms(whole.pressure), 2);
        }
        true_rms = std::max(true_rms, std::sqrt(square));
      }
    }
    error_pa = error;
    error /= pulse;
  }

  double error = 0;  ///< as a share of the pulse
  double error_pa = 0, inactive_share = 0, reported_rms = 0, true_rms = 0;
};

TEST(InactiveElements, SparesElementsAndChangesOnlyTheRounding) {
  const AboveCutoff found(looped_network(), heartbeat());
  EXPECT_GT(found.inactive_share, 0.5);
  EXPECT_LT(found.error, 5e-6);
}

TEST(InactiveElements, SparesMoreWhereAPressureIsNegligible) {
  constexpr double negligible = 0.06;  // Pa
  const AboveCutoff strict(looped_network(), heartbeat()), found(looped_network(), heartbeat(), negligible);
  EXPECT_GT(found.inactive_share, strict.inactive_share);
  EXPECT_LT(found.error_pa, negligible);
}

TEST(InactiveElements, EndsWhereTheInflowHasAHighTone) {
  const Inflow beat = heartbeat();
  const AboveCutoff found(looped_network(),
                          {beat.period, [&](double t) { return beat.flow(t) + 1e-5 * std::sin(2 * pi * 125 * t); }});
  EXPECT_GT(found.inactive_share, 0.3);
  EXPECT_LT(found.error, 5e-6);
  EXPECT_NEAR(found.reported_rms, found.true_rms, 1e-3 * found.true_rms);
}

TEST(InactiveElements, KeepsTheFlowIntoAPrescribedPressureOutlet) {
  const Network network{blood, {segment(1, 2, {}), segment(2, 3, {.length = 1e-5})}, {{3, 0, 0, 0, diastolic}}};
  const auto sawtooth = [](double t) { return 1e-5 * t; };
  EXPECT_LT(AboveCutoff(network, {0.8, sawtooth}).error, 5e-6);
}

TEST(InactiveElements, HidesNothingThatIsSolvedLater) {
  const Network network = looped_network();
  const Inflow inflow = heartbeat();
  Mesh mesh;
  build_mesh(network, {}, mesh);
  FourierPlans plans;
  HarmonicBalance balance(mesh, plans);
  const auto inactive_points = [&] {
    int count = 0;
    for (int i = 0; i < std::ssize(mesh.points); ++i) {
      count += sum_of_lanes(norm(balance.spectra().block[AboveCutoff::blocks - 1].at(i).pressure)) == 0 ? 1 : 0;
    }
    return count;
  };
  const auto silence = [&] {
    balance.start(network, inflow, AboveCutoff::blocks, AboveCutoff::blocks, 1);
    balance.raise_cutoff(AboveCutoff::cutoff);
    balance.solve_above_cutoff();
    return inactive_points();
  };

  const int at_first = silence();
  balance.raise_cutoff(AboveCutoff::blocks);
  EXPECT_LT(inactive_points(), at_first);

  silence();
  const Settings by_steps{
      .harmonics = lanes * AboveCutoff::blocks, .tolerance = 100, .first_method = Method::time_steps};
  find_beat(network, inflow, by_steps, balance, {});
  EXPECT_EQ(inactive_points(), 0);
}

TEST(InactiveElements, ChangesOnlyTheRoundingInRandomNetworks) {
  std::mt19937 random(2026);
  for (int trial = 0; trial < 20; ++trial) {
    EXPECT_LT(AboveCutoff(random_network(random, 20, trial % 3, 5e-5), heartbeat(5e-5)).error, 5e-6) << trial;
  }
}

}  // namespace
}  // namespace pulsemill::testing
