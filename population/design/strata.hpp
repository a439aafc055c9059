#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "population/design/point_set.hpp"

/// Samples whose design factors are correlated, and depend on age and sex.
namespace pulsemill::population {

/// A part of a population. The age is uniform within it.
struct Stratum {
  double youngest = 0, oldest = 0;  ///< years
  double female = 0;                ///< the share of women
  double share = 1;                 ///< of the population; only ratios matter
};

/// The parts of the strata that lie within one of these spans of age. A span of one age takes the strata's density
/// there.
std::vector<Stratum> limited_to(const std::vector<Stratum>& strata, const std::vector<std::pair<double, double>>& ages);

/// A correlated factor ends this many SD from its median, so that the design is bounded.
inline constexpr double correlated_reach = 3.5;

/// The rows of a lower triangle.
using Triangle = std::vector<std::vector<double>>;

/// Log-normal design factors: x_i = median_i·exp(log_sd_i·z_i), with z = L·e for independent standard normal e, and
/// L·Lᵀ = R. ln(median) and log_sd are linear in age between knots, and constant beyond them.
struct CorrelatedAxes {
  struct Axis {
    std::string name;
    std::vector<double> log_median, log_sd;  ///< at each knot: each of `ages` for men, then for women if `by_sex`
  };

  std::vector<double> ages;  ///< rising; one if nothing depends on age
  bool by_sex = false;
  std::vector<Axis> axes;
  Triangle factor;  ///< L, with its diagonal

  [[nodiscard]] std::size_t knots() const { return ages.size() * (by_sex ? 2 : 1); }

  /// Of two different design factors.
  [[nodiscard]] double correlation(std::size_t i, std::size_t j) const;

  /// Turns each e_i into z_i.
  void correlate(std::span<double> scores) const;

  /// Turns each z_i into ln x_i.
  void to_logarithms(double age, bool is_female, std::span<double> scores) const;
};

/// L, from each design factor's correlations with those before it. It stops short at the first one with which R is not
/// positive definite.
Triangle cholesky_factor(const Triangle& correlations);

/// The design factors of a point are `age` and `female` if there are strata, then the correlated ones, then the others.
/// Without strata, the correlated ones read the others of those names. Adding a factor leaves the earlier draws alone.
std::unique_ptr<PointSet> stratified(Sampling method, std::vector<Stratum> strata, CorrelatedAxes correlated,
                                     std::vector<SampledAxis> others, std::uint64_t size, std::uint64_t seed);

}  // namespace pulsemill::population
