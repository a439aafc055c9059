#include "base/formula.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace pulsemill {
namespace {

double value_of(const std::string& text) {
  return Formula(text, [](const std::string& name) {
    return name == "x" ? 0U : name == "unknown" ? 2U : 1U;
  })(std::vector{3.0, 10.0, std::nan("")});
}

TEST(Formula, FollowsTheUsualPrecedence) {
  const std::vector<std::pair<std::string, double>> cases{
      {"1 + 2 * x", 7}, {"(1 + 2) * x", 9},  {"y - x - 1", 6},     {"y / 5 / 2", 1}, {"-x^2", -9},
      {"2^x^2", 512},   {"2^-1", 0.5},       {"-x * 2 + 1", -5},   {"1e-1*y", 1},    {"x < y - 8", 0},
      {" x >= 3 ", 1},  {"2 * (x == 3)", 2}, {"min(x, y + 1)", 3}, {"max(x,y)", 10}, {"x<=2", 0}};
  for (const auto& [text, expected] : cases) EXPECT_DOUBLE_EQ(value_of(text), expected) << text;
}

TEST(Formula, RefusesWhatIsNotArithmetic) {
  for (const char* text : {"", "1 +", "(1", "1)", "2 x", "sin(x)", "min(1)", "1,5", "50%", "x ** 2", "1e999"}) {
    EXPECT_THROW(value_of(text), std::invalid_argument) << text;
  }
  EXPECT_THROW(value_of(std::string(100000, '(')), std::invalid_argument);
}

TEST(Formula, JoinsConditionsAsInMathematics) {
  const std::vector<std::pair<std::string, double>> cases{{"x > 2 and y > 20", 0}, {"x > 2 or y > 20 and x > 5", 1},
                                                          {"not x > 5", 1},        {"x != 3", 0},
                                                          {"x > 5 == 0", 1},       {"2 < x < 2.5", 0},
                                                          {"y > 5 > x", 1},        {"Radial.SBP == 10", 1},
                                                          {"sqrt(abs(-3 * x))", 3}};
  for (const auto& [text, expected] : cases) EXPECT_EQ(value_of(text), expected) << text;
}

TEST(Formula, GivesNoAnswerThatDependsOnAnUnknownValue) {
  for (const char* text : {"unknown > 1", "not unknown > 1", "unknown != 1", "max(unknown, 1)", "min(1, unknown)",
                           "x == 3 and unknown > 1", "x == 4 or unknown > 1"}) {
    EXPECT_TRUE(std::isnan(value_of(text))) << text;
  }
  EXPECT_EQ(value_of("isnan(unknown) or unknown > 1"), 1);
  EXPECT_EQ(value_of("unknown > 1 and x == 4"), 0);
}

}  // namespace
}  // namespace pulsemill
