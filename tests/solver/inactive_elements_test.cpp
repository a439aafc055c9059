#include <gtest/gtest.h>

#include "solver/periodic/beat_finder.hpp"
#include "solver/periodic/harmonic_balance.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

/// The harmonics above a band, against those of a band that holds them all, in which no element is inactive.
struct AboveBand {
  static constexpr int band = 4, blocks = 20;

  AboveBand(const Network& network, const Inflow& inflow) {
    Mesh mesh;
    build_mesh(network, {}, mesh);
    FourierPlans plans;
    HarmonicBalance with(mesh, plans), without(mesh, plans);
    for (HarmonicBalance* balance : {&with, &without}) {
      balance->start(network, inflow, blocks, blocks, 1);
      balance->widen_band(blocks);  // which leaves numbers that the inactive elements must hide
    }
    with.empty_band();
    with.widen_band(band);
    reported_rms = with.solve_above_band();

    const auto rms = [](const FloatBlock& harmonics) { return std::sqrt(2.0 * sum_of_lanes(norm(harmonics))); };
    double pulse = 0;
    for (const Element& element : mesh.elements) {
      for (int i = element.first_point; i < element.first_point + element.points; ++i) {
        pulse = std::max(pulse, rms(without.spectra().block[0].points[i].pressure));
        double square = std::pow(rms(without.spectra().block[band - 1].points[i].pressure), 2);
        for (int b = band; b < blocks; ++b) {
          const PointSpectra &found = with.spectra().block[b].at(i), &whole = without.spectra().block[b].points[i];
          error = std::max({error, rms(found.pressure - whole.pressure), rms(found.flow - whole.flow) / element.tau});
          silent_share += rms(found.pressure) == 0 ? 1.0 / (mesh.points.size() * (blocks - band)) : 0;
          square += std::pow(rms(whole.pressure), 2);
        }
        true_rms = std::max(true_rms, std::sqrt(square));
      }
    }
    error /= pulse;
  }

  double error = 0;  ///< as a share of the pulse
  double silent_share = 0, reported_rms = 0, true_rms = 0;
};

TEST(InactiveElements, SparesElementsAndChangesOnlyTheRounding) {
  const AboveBand found(looped_network(), heartbeat());
  EXPECT_GT(found.silent_share, 0.5);
  EXPECT_LT(found.error, 5e-6);
}

TEST(InactiveElements, EndsWhereTheInflowHasAHighTone) {
  const Inflow beat = heartbeat();
  const AboveBand found(looped_network(),
                        {beat.period, [&](double t) { return beat.flow(t) + 1e-5 * std::sin(2 * pi * 125 * t); }});
  EXPECT_GT(found.silent_share, 0.3);
  EXPECT_LT(found.error, 5e-6);
  EXPECT_NEAR(found.reported_rms, found.true_rms, 1e-3 * found.true_rms);
}

TEST(InactiveElements, KeepsTheFlowIntoAnEndThatIsHeldAtOnePressure) {
  const Network network{blood, {segment(1, 2, {}), segment(2, 3, {.length = 1e-5})}, {{3, 0, 0, 0, diastolic}}};
  const auto sawtooth = [](double t) { return 1e-5 * t; };
  EXPECT_LT(AboveBand(network, {0.8, sawtooth}).error, 5e-6);
}

TEST(InactiveElements, HidesNothingThatIsSolvedLater) {
  const Network network = looped_network();
  const Inflow inflow = heartbeat();
  Mesh mesh;
  build_mesh(network, {}, mesh);
  FourierPlans plans;
  HarmonicBalance balance(mesh, plans);
  const auto silent_points = [&] {
    int count = 0;
    for (int i = 0; i < std::ssize(mesh.points); ++i) {
      count += sum_of_lanes(norm(balance.spectra().block[AboveBand::blocks - 1].at(i).pressure)) == 0 ? 1 : 0;
    }
    return count;
  };
  const auto silence = [&] {
    balance.start(network, inflow, AboveBand::blocks, AboveBand::blocks, 1);
    balance.widen_band(AboveBand::band);
    balance.solve_above_band();
    return silent_points();
  };

  const int at_first = silence();
  balance.widen_band(AboveBand::blocks);
  EXPECT_LT(silent_points(), at_first);

  silence();
  const Settings by_steps{.harmonics = lanes * AboveBand::blocks, .tolerance = 100, .first_method = Method::time_steps};
  find_beat(network, inflow, by_steps, balance, {});
  EXPECT_EQ(silent_points(), 0);
}

TEST(InactiveElements, ChangesOnlyTheRoundingInRandomNetworks) {
  std::mt19937 random(2026);
  for (int trial = 0; trial < 20; ++trial) {
    EXPECT_LT(AboveBand(random_network(random, 20, trial % 3, 5e-5), heartbeat(5e-5)).error, 5e-6) << trial;
  }
}

}  // namespace
}  // namespace pulsemill::testing
