#include "analysis/signals/womersley.hpp"

#include <gtest/gtest.h>

#include <array>
#include <numbers>

namespace pulsemill::testing {
namespace {

TEST(Womersley, HasTheGainsAndPhasesOfItsBesselFunctions) {
  constexpr double degrees = 180 / std::numbers::pi;
  for (const auto& [alpha, axis, axis_phase, shear, shear_phase] : {std::array{0.0, 2.0, 0.0, 4.0, 0.0},
                                                                    {1, 1.99870, -1.193, 4.00693, 2.382},
                                                                    {3, 1.90381, -9.990, 4.48828, 18.498},
                                                                    {10, 1.14449, -8.549, 11.11822, 38.485},
                                                                    {20, 1.07323, -4.196, 21.08902, 41.853},
                                                                    {100, 1.01424, -0.816, 101.06629, 44.388}}) {
    const analysis::WomersleyGains gains = analysis::womersley_gains(alpha);
    EXPECT_NEAR(std::abs(gains.centreline), axis, 1e-5) << alpha;
    EXPECT_NEAR(degrees * std::arg(gains.centreline), axis_phase, 1e-3) << alpha;
    EXPECT_NEAR(std::abs(gains.shear), shear, 1e-5) << alpha;
    EXPECT_NEAR(degrees * std::arg(gains.shear), shear_phase, 1e-3) << alpha;
  }
}

TEST(Womersley, TheSeriesMeetsTheAsymptote) {
  const analysis::WomersleyGains series = analysis::womersley_gains(40), far = analysis::womersley_gains(40 + 1e-9);
  EXPECT_LT(std::abs(series.centreline - far.centreline), 1e-7);
  EXPECT_LT(std::abs(series.shear - far.shear), 1e-6);
}

}  // namespace
}  // namespace pulsemill::testing
