#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "population/design/distribution.hpp"

namespace pulsemill::population {

/// A value for each design factor, in that factor's own units.
using Point = std::vector<double>;

/// The design factors of the first, then those of the second.
Point joined(Point first, const Point& second);

/// One design factor and its levels. The code and the config (`design.axes`) call a design factor an axis.
using Levels = std::vector<double>;

/// Up to here a subject's number is exact as a double too.
inline constexpr std::uint64_t max_subjects = 1'000'000'000'000'000;

/// a·b. Throws InputError beyond max_subjects.
std::uint64_t count_product(std::uint64_t a, std::uint64_t b);

/// A request for a few points that span a design along some design factors, in order to check or bound it.
struct DesignProbe {
  std::vector<std::size_t> axes;
  std::size_t budget = 0;  ///< with more combinations than this, only the extremes and some others are visited
  bool tails = false;      ///< whether to follow a distribution beyond the values that its author stated
};

/// Numbered points on some design factors.
class PointSet {
 public:
  virtual ~PointSet() = default;

  [[nodiscard]] virtual std::uint64_t size() const = 0;

  /// `index` counts from 0.
  [[nodiscard]] virtual Point point(std::uint64_t index) const = 0;

  /// The other design factors get some value that they may take. By default it reads through all the points.
  [[nodiscard]] virtual std::vector<Point> probe(const DesignProbe& request) const;
};

/// PointSet::probe for design factors whose levels combine freely.
std::vector<Point> survey_combinations(std::vector<Levels> axes, const DesignProbe& request);

/// Every combination; the last design factor changes fastest.
std::unique_ptr<PointSet> grid(std::vector<Levels> axes);

/// The same points in the order of the Pulse Wave Database. The `varied` design factors have the levels −1, 0, 1; the
/// others but `age` change slowest, so that their first levels keep the published numbers.
std::unique_ptr<PointSet> pwdb_grid(std::vector<Levels> axes, std::size_t age, std::vector<std::size_t> varied);

/// The baseline, then each other level of each design factor alone.
std::unique_ptr<PointSet> one_at_a_time(const std::vector<Levels>& axes, Point baseline);

/// These very points.
std::unique_ptr<PointSet> listed(std::vector<Point> points);

/// These points, from which a search may go to any combination of the levels in `reach`.
std::unique_ptr<PointSet> starting_points(std::vector<Point> points, std::vector<Levels> reach);

/// The same points, with further design factors that have one value each.
std::unique_ptr<PointSet> with_constants(std::unique_ptr<PointSet> points, Point constants);

enum class Sampling : std::uint8_t { random, latin_hypercube, sobol };

struct SampledAxis {
  std::string name;  ///< it seeds the design factor, so that adding another leaves its draws alone
  Distribution distribution;
};

std::unique_ptr<PointSet> sampled(Sampling method, std::vector<SampledAxis> axes, std::uint64_t size,
                                  std::uint64_t seed);

}  // namespace pulsemill::population
