#include "population/design/design.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <set>

namespace pulsemill::population {
namespace {

const Distribution unit = Distribution::uniform(0, 1);

std::vector<Point> all_points(const PointSet& layout) {
  std::vector<Point> points(layout.size());
  for (std::size_t index = 0; index < points.size(); ++index) points[index] = layout.point(index);
  return points;
}

TEST(Grid, ChangesItsLastAxisFastestAndRefusesWhatCannotBeCounted) {
  EXPECT_EQ(all_points(*grid({{1, 2}, {5, 6}})), (std::vector<Point>{{1, 5}, {1, 6}, {2, 5}, {2, 6}}));
  EXPECT_THROW(grid(std::vector<Levels>(64, {0, 1})), std::invalid_argument);  // 2⁶⁴ wraps round to 0
}

TEST(PwdbGrid, IsAPermutationOfThePlainGridForAnyNumberOfAxes) {
  std::vector<Levels> axes{{25, 35}, {7, 8, 9}};
  std::vector<std::size_t> varied;
  while (varied.size() <= 5) {
    std::vector<Point> published = all_points(*pwdb_grid(axes, 0, varied));
    std::ranges::sort(published);
    EXPECT_EQ(published, all_points(*grid(axes))) << varied.size();
    varied.push_back(axes.size());
    axes.push_back({-1, 0, 1});
  }
}

TEST(OneAtATime, StartsWithTheBaselineAndDoesNotRepeatIt) {
  EXPECT_EQ(all_points(*one_at_a_time({{-1, 0, 1}, {2}}, {0, 1})),
            (std::vector<Point>{{0, 1}, {-1, 1}, {1, 1}, {0, 2}}));
}

TEST(LatinHypercube, PutsOnePointInEachStratumOfEachAxis) {
  for (const std::uint64_t size : {1, 2, 3, 16, 17, 1000}) {
    std::set<int> first, second;
    for (const Point& point : all_points(*sampled(Sampling::latin_hypercube, {{"a", unit}, {"b", unit}}, size, 7))) {
      first.insert(static_cast<int>(point[0] * size));
      second.insert(static_cast<int>(point[1] * size));
    }
    EXPECT_EQ(first.size(), size);
    EXPECT_EQ(second.size(), size);
  }
}

// The first two dimensions of Sobol's sequence are a (0, 2)-sequence in base 2.
TEST(Sobol, PutsOneOfItsFirst256PointsInEveryBinaryBoxOfThatShare) {
  const std::vector<Point> points = all_points(*sampled(Sampling::sobol, {{"a", unit}, {"b", unit}}, 256, 3));
  for (int columns = 1; columns <= 256; columns *= 2) {
    std::set<std::pair<int, int>> boxes;
    for (const Point& point : points) boxes.emplace(point[0] * columns, point[1] * 256 / columns);
    EXPECT_EQ(boxes.size(), 256) << columns;
  }
}

TEST(Sampling, DependsOnTheSeedAndIndexAlone) {
  for (const Sampling method : {Sampling::random, Sampling::latin_hypercube, Sampling::sobol}) {
    const auto make = [&](std::uint64_t seed) { return sampled(method, {{"a", unit}}, max_subjects, seed); };
    const auto used = make(1);
    const Point last = used->point(max_subjects - 1);
    EXPECT_EQ(used->point(5), make(1)->point(5));
    EXPECT_EQ(used->point(max_subjects - 1), last);
    EXPECT_NE(used->point(5), make(2)->point(5));
    EXPECT_EQ(sampled(method, {{"a", unit}, {"b", unit}}, max_subjects, 1)->point(5)[0], used->point(5)[0]);
  }
}

TEST(Sampling, GivesIndependentAxesWithTheMomentsAskedFor) {
  struct Case {
    Distribution distribution;
    double mean, sd;
  };
  const std::vector<Case> cases{{Distribution::uniform(2, 8), 5, std::sqrt(3.0)},
                                {Distribution::normal(70, 10), 70, 10},
                                {Distribution::normal(0, 1, {-2.5, 2.5}), 0, 0.954597},  // scipy.stats.truncnorm
                                {Distribution::log_normal(2, 0.5), 2, 0.5},
                                {Distribution::log_uniform(1, 10), 3.908650, 2.493999},  // scipy.stats.loguniform
                                {Distribution::triangular(0, 1, 5), 2, std::sqrt(21.0 / 18)},
                                {Distribution::levels({0, 1, 5}), 2, std::sqrt(14.0 / 3)}};
  std::vector<SampledAxis> axes;
  axes.reserve(cases.size());
  for (const Case& each : cases) axes.push_back({"axis" + std::to_string(axes.size()), each.distribution});

  constexpr double size = 10000;
  const double tolerance = 4 / std::sqrt(size);  // four standard errors of a mean or a correlation
  for (const Sampling method : {Sampling::random, Sampling::latin_hypercube, Sampling::sobol}) {
    const std::vector<Point> points = all_points(*sampled(method, axes, size, 11));
    for (std::size_t i = 0; i < cases.size(); ++i) {
      const std::size_t next = (i + 1) % cases.size();
      double mean = 0, variance = 0, correlation = 0;
      for (const Point& point : points) {
        const double z = (point[i] - cases[i].mean) / cases[i].sd;
        mean += z / size;
        variance += z * z / size;
        correlation += z * (point[next] - cases[next].mean) / cases[next].sd / size;
      }
      EXPECT_NEAR(mean, 0, tolerance) << i;
      EXPECT_NEAR(std::sqrt(variance), 1, tolerance) << i;
      EXPECT_NEAR(correlation, 0, tolerance) << i;
    }
  }
}

TEST(DesignProbe, ReachesTheCornersOfAGridTooLargeToVisit) {
  Levels levels(1000);
  std::ranges::generate(levels, [level = 0]() mutable { return (level += 7) % 1000; });
  const std::vector<Point> points = grid({levels, levels, levels})->probe({.axes = {0, 2}, .budget = 100});
  EXPECT_LT(points.size(), 200);
  EXPECT_GT(std::ranges::count(points, Point{999, levels[0], 0}), 0);
}

TEST(Design, RunsEachIndividualUnderEveryConditionInTurn) {
  const Design design({{"a"}, {"b"}}, grid({{1, 2}}), listed({{0}, {50}, {75}}));
  EXPECT_EQ(design.size(), 6);
  EXPECT_EQ(design.point(2), (Point{1, 75}));
  EXPECT_EQ(design.point(3), (Point{2, 0}));
}

}  // namespace
}  // namespace pulsemill::population
