#include <gtest/gtest.h>

#include <random>

#include "solver/numerics/block_conversion.hpp"
#include "solver/numerics/lane_fourier.hpp"
#include "solver/numerics/transpose.hpp"
#include "solver/periodic/periodic_solver.hpp"
#include "tests/support/networks.hpp"

namespace pulsemill::testing {
namespace {

using namespace solver;

template <class Real, int width>
void expect_transposed() {
  std::array<Real, width> rows{};
  for (int row = 0; row < width; ++row) {
    for (int lane = 0; lane < width; ++lane) rows[row][lane] = static_cast<float>(100 * row + lane);
  }
  transpose(rows);
  for (int row = 0; row < width; ++row) {
    for (int lane = 0; lane < width; ++lane) EXPECT_EQ(rows[row][lane], 100 * lane + row);
  }
}

TEST(Transpose, SwapsRowsAndLanes) {
  expect_transposed<Floats, lanes>();
  expect_transposed<WideFloats, 2 * lanes>();
}

TEST(SplitBlock, CalculatesAsABlockDoes) {
  const FloatBlock a{Floats{1, 2, 3, 4, 5, 6, 7, 8}, Floats{-3, 1, 4, -1, 5, 9, -2, 6}}, b = times_i(a) + 0.5;
  const auto result = [&]<class T>(T x) {
    x = from_blocks<T>([&](int /*j*/) { return a; });
    const T y = from_blocks<T>([&](int /*j*/) { return b; });
    add_product(x, -y, reciprocal(0.3 * x - y));
    return block_of(x + 2, 0);
  };
  const FloatBlock split = result(SplitBlock{}), whole = result(Block{});
  for (int lane = 0; lane < lanes; ++lane) {
    EXPECT_FLOAT_EQ(split.re[lane], whole.re[lane]);
    EXPECT_FLOAT_EQ(split.im[lane], whole.im[lane]);
  }
}

// The samples come in an order of the transform's own, so it is held to what needs none: a square in time is a circular
// convolution of the spectrum with itself.
TEST(LaneFourier, SquaresASignalAsAConvolutionDoes) {
  std::mt19937 random(1);
  std::normal_distribution<float> normal;
  for (const int length : {16, 32, 48, 64, 80, 96, 128, 144, 160, 240, 512}) {
    std::vector<FloatBlock> x(length);
    std::vector<std::complex<double>> spectrum;
    for (FloatBlock& value : x) {
      const float re = normal(random), im = normal(random);
      value.re[5] = re;
      value.im[5] = im;
      spectrum.emplace_back(re, im);
    }
    std::vector<FloatBlock> unchanged(length);
    LaneFourier(length).map_instants(x.data(), unchanged.data(), [](const FloatBlock& value) {
      return std::array{value * value, value};
    });
    for (int k = 0; k < length; ++k) {
      std::complex<double> expected;
      for (int j = 0; j < length; ++j) expected += spectrum[j] * spectrum[(length + k - j) % length];
      const std::complex<double> found(x[k].re[5] / length, x[k].im[5] / length);
      EXPECT_LT(std::abs(found - expected), 1e-5 * std::sqrt(length)) << "harmonic " << k << " of " << length;
      const std::complex<double> again(unchanged[k].re[5] / length, unchanged[k].im[5] / length);
      EXPECT_LT(std::abs(again - spectrum[k]), 1e-5) << "harmonic " << k << " of " << length;
      EXPECT_EQ(norm(x[k])[4], 0);
    }
  }
}

/// So that a processor tests the kernels of lesser ones. Under the sanitizers all are plain code, which any can run.
TEST(InstructionSets, GiveTheSameBeat) {
  const InstructionSet usual = instruction_set;
#ifdef PULSEMILL_SANITIZE
  const InstructionSet best = InstructionSet::avx512;
#else
  const InstructionSet best = usual;
#endif
  for (const double exponent : {1.0, 3.0}) {
    for (const Method method : {Method::plain_sweeps, Method::shifted_sweeps}) {
      Network network = looped_network();
      network.segments[1].stenoses = {{0.4, 0.5, 0.3}};
      for (Segment& segment : network.segments) segment.stiffening.exponent = exponent;
      const auto pressure = [&](InstructionSet set) {
        instruction_set = set;
        return PeriodicSolver({.tolerance = 0.02, .first_method = method})
            .solve(network, heartbeat())
            .wave({2, 0.7})
            .pressure;
      };
      const std::vector<double> plain = pressure(InstructionSet::baseline);
      for (const InstructionSet set : {InstructionSet::avx2, InstructionSet::avx512}) {
        if (set > best) continue;  // not a skip, which would fail CI on such a machine
        const std::vector<double> other = pressure(set);
        for (std::size_t n = 0; n < plain.size(); ++n) EXPECT_NEAR(plain[n], other[n], 0.1);  // Pa
      }
    }
  }
  instruction_set = usual;
}

}  // namespace
}  // namespace pulsemill::testing
