#include "io/export/five_digits.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdio>
#include <random>

namespace pulsemill::io::exporting {
namespace {

template <class Number>
std::string five_digits(Number value) {
  std::string text;
  append_five_digits(text, value);
  return text;
}

void expect_as_printf(float value) {
  char expected[32];
  std::snprintf(expected, sizeof expected, "%.5g", value);
  EXPECT_EQ(five_digits(value), expected);
  EXPECT_EQ(five_digits<double>(value), expected);
}

TEST(FiveDigits, AreThoseOfPrintf) {
  std::mt19937 random(1);
  std::uniform_real_distribution<float> exponent(-11, 7);
  for (int trial = 0; trial < 100'000; ++trial)
    expect_as_printf((trial % 2 == 0 ? 1 : -1) * std::pow(10.F, exponent(random)));
  for (int sixteenths = 0; sixteenths < 20'000; ++sixteenths) expect_as_printf(sixteenths / 16.F);  // ties
  for (int power = -10; power <= 6; ++power) {
    for (const float near : {0.999994F, 0.999996F, 1.F, 1.00001F}) expect_as_printf(near * std::pow(10.F, power));
  }
}

TEST(FiveDigits, OfDoublesAreThoseOfPrintfAtAnySizeAndBesideTies) {
  const auto expect_same = [](double value) {
    char expected[32];
    std::snprintf(expected, sizeof expected, "%.5g", value);
    EXPECT_EQ(five_digits(value), expected);
  };
  std::mt19937 random(1);
  std::uniform_real_distribution<double> exponent(-45, 45);
  for (int trial = 0; trial < 100'000; ++trial) expect_same(std::pow(10., exponent(random)));
  for (int power = -1074; power <= 1023; ++power) expect_same(-std::ldexp(1., power));
  for (int power = -45; power <= 45; ++power) {
    for (const double tie : {1., 1.00005, 1.23455, 9.99985, 9.99995}) {
      for (const double off : {0., 2e-16, 1e-14, 4e-12, 6e-12, 2e-11, 1e-9}) {
        expect_same(tie * std::pow(10., power) * (1 + off));
        expect_same(tie * std::pow(10., power) * (1 - off));
      }
    }
  }
}

TEST(FiveDigits, FollowCommasAsCells) {
  const float values[] = {-0.00012345F, 0, 80.5F, NAN, 1e5F};
  std::string text = "7";
  append_cells(text, values);
  EXPECT_EQ(text, "7,-0.00012345,0,80.5,NaN,1e+05");
}

TEST(FiveDigits, SpellSpecialValuesAsMatlabDoes) {
  EXPECT_EQ(five_digits(-std::nanf("")), "NaN");
  EXPECT_EQ(five_digits(-HUGE_VAL), "-Inf");
  EXPECT_EQ(five_digits(-0.F), "0");
}

}  // namespace
}  // namespace pulsemill::io::exporting
