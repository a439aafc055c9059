#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "simulation/fit/wave_match.hpp"
#include "simulation/least_squares/search.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::simulation::fit {
namespace {

using Numbers = std::vector<double>;

Minimum minimise_from(const Objective& objective, Numbers start, const SearchSettings& settings = {}) {
  return minimise(objective, objective, std::move(start), settings);
}

Harmonics random_wave(std::mt19937& random) {
  std::normal_distribution<double> normal;
  Harmonics wave{80};
  for (int k = 1; k < 40; ++k) wave.push_back(std::polar(10.0 / (k * k), 3 * normal(random)) * (1.5 + std::sin(k)));
  return wave;
}

TEST(FitSearch, GivesTheExactPosteriorOfALinearModel) {
  // r = (z₁ + 2z₂ − 3)/0.5, so H = [[5, 8], [8, 17]], whose inverse is [[17, −8], [−8, 5]]/21, and z = (12, 24)/21.
  const Minimum found = minimise_from(
      [](const Numbers& z) {
        return Trial{{{(z[0] + 2 * z[1] - 3) / 0.5}}, {z[0] - z[1]}};
      },
      {0, 0});
  EXPECT_TRUE(found.has_converged);
  EXPECT_NEAR(found.z[0], 12.0 / 21, 1e-9);
  EXPECT_NEAR(found.z[1], 24.0 / 21, 1e-9);
  EXPECT_NEAR(found.z_sd[0], std::sqrt(17.0 / 21), 1e-9);
  EXPECT_NEAR(found.prediction_sd[0], std::sqrt(38.0 / 21), 1e-9);
  EXPECT_NEAR(found.p_value, std::erfc(std::sqrt(9 / 5.25 / 2)), 1e-9);  // 3 is drawn with a variance of 1 + 4 + 0.25
}

TEST(FitSearch, FollowsRosenbrocksValley) {
  const Minimum found = minimise_from(
      [](const Numbers& z) {
        return Trial{{{1000 * (z[1] - z[0] * z[0]), 100 * (1 - z[0])}}};
      },
      {-1.2, 1}, {.difference_step = 1e-6, .most_jacobians = 100});
  EXPECT_TRUE(found.has_converged);
  EXPECT_NEAR(found.z[0], 1, 1e-3);
  EXPECT_NEAR(found.z[1], 1, 2e-3);
}

TEST(FitSearch, StopsAtModelsThatCannotBeSolvedAndSaysSo) {
  const Minimum found = minimise_from(
      [](const Numbers& z) {
        if (z[0] > 0.7) throw solver::SubjectFailure("no model");
        return Trial{{{(z[0] - 2) / 0.1}}};
      },
      {0});
  EXPECT_FALSE(found.has_converged);
  EXPECT_NEAR(found.z[0], 0.68, 0.02);
}

TEST(FitSearch, TakesOutTheBiasOfACoarseModel) {
  const auto biased_by = [](double bias) {
    return [bias](const Numbers& z) { return Trial{{{(z[0] - 1 + bias) / 1e-3}}}; };
  };
  EXPECT_NEAR(minimise(biased_by(0.1), biased_by(0), {0}, {}).z[0], 1, 1e-5);
}

TEST(FitResiduals, DiscountAWaveThatCannotBeFitted) {
  const Residuals residuals{{2}, {Numbers(10, 4)}};  // χ² = 160 and n = 8, so u = 20
  EXPECT_DOUBLE_EQ(residuals.cost(Numbers{1}, false), (1 + 4 + 160) / 2.0);
  EXPECT_DOUBLE_EQ(residuals.cost(Numbers{1}, true), (1 + 4 + 8 + 8 * std::log(20)) / 2);
}

TEST(WaveMatch, FindsAnyShiftGainAndOffset) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> shifts(0, 2 * std::numbers::pi), gains(0.01, 100), periods(0.4, 2);
  for (int trial = 0; trial < 200; ++trial) {
    const Harmonics model = random_wave(random);
    const WaveMatch::Alignment truth{shifts(random), gains(random)};
    Harmonics measured = aligned(model, truth);
    measured[0] = -5;
    const WaveMatch match({periods(random), beat_of(measured)}, 0.1);
    const WaveMatch::Alignment found = match.align(model);
    EXPECT_NEAR(std::remainder(found.shift - truth.shift, 2 * std::numbers::pi), 0, 1e-9);
    EXPECT_NEAR(found.gain / truth.gain, 1, 1e-9);
    EXPECT_LT(match.misfit(model), 1e-8);
  }
}

TEST(WaveMatch, ExpectsAChiSquareOfOneADegreeFromNoiseOfItsOwnKind) {
  constexpr int trials = 2000, highest = 12;
  std::mt19937 random(2);
  std::normal_distribution<double> normal;
  const Harmonics model = random_wave(random);
  const double amplitude = WaveMatch({1, beat_of(model)}, 0.05).amplitude();
  double total = 0, chi_square = 0;
  for (int k = 1; k <= highest; ++k) total += 1 / (1 + k * k / 9.0);
  for (int trial = 0; trial < trials; ++trial) {
    Harmonics measured = model;
    for (int k = 1; k <= highest; ++k) {
      measured[k] +=
          0.05 * amplitude / std::sqrt(4 * total * (1 + k * k / 9.0)) * std::complex{normal(random), normal(random)};
    }
    Numbers residuals;
    WaveMatch({1, beat_of(measured)}, 0.05).add_residuals(model, residuals);
    for (const double residual : residuals) chi_square += residual * residual / trials;
  }
  EXPECT_NEAR(chi_square, 2 * highest - 2, 0.5);  // its standard error is 0.15
}

}  // namespace
}  // namespace pulsemill::simulation::fit
