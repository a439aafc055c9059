#include "population/design/strata.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

namespace pulsemill::population {
namespace {

class Stratified final : public PointSet {
 public:
  Stratified(Sampling method, std::vector<Stratum> strata, CorrelatedAxes correlated, std::vector<SampledAxis> others,
             std::uint64_t size, std::uint64_t seed)
      : strata_(std::move(strata)), correlated_(std::move(correlated)), first_(strata_.empty() ? 0 : 2) {
    for (const Stratum& stratum : strata_) shares_.push_back(stratum.share);
    std::partial_sum(shares_.begin(), shares_.end(), shares_.begin());

    std::vector<SampledAxis> draws;
    const Distribution fraction = Distribution::uniform(0, 1);
    if (!strata_.empty()) draws = {{"stratum", fraction}, {"age", fraction}, {"female", fraction}};
    for (const CorrelatedAxes::Axis& axis : correlated_.axes) draws.push_back({axis.name, {normal_quantile, {0}}});
    for (std::size_t i = 0; i < others.size(); ++i) {
      const std::size_t place = first_ + correlated_.axes.size() + i;
      if (others[i].name == "age") age_ = place;
      if (others[i].name == "female") female_ = place;
      draws.push_back(others[i]);
    }
    others_ = std::move(others);
    draws_ = sampled(method, std::move(draws), size, seed);
  }

  [[nodiscard]] std::uint64_t size() const override { return draws_->size(); }

  [[nodiscard]] Point point(std::uint64_t index) const override {
    Point point = draws_->point(index);
    if (!strata_.empty()) {
      const auto drawn = std::upper_bound(shares_.begin(), shares_.end() - 1, point[0] * shares_.back());
      const Stratum& stratum = strata_[drawn - shares_.begin()];
      point.erase(point.begin());
      point[0] = std::lerp(stratum.youngest, stratum.oldest, point[0]);
      point[1] = point[1] < stratum.female ? 1 : 0;
    }
    correlated_.correlate(std::span(point).subspan(first_, correlated_.axes.size()));
    return with_values(std::move(point));
  }

  [[nodiscard]] std::vector<Point> probe(const DesignProbe& request) const override {
    std::vector<Levels> levels;
    if (!strata_.empty()) levels = {ages(request.tails), sexes()};
    // A little beyond the reach, since an extreme may lie between the ages that are tried.
    const double reach = correlated_reach + 0.05;
    levels.insert(levels.end(), correlated_.axes.size(), request.tails ? Levels{0, -reach, reach} : Levels{0});
    for (const SampledAxis& axis : others_) levels.push_back(axis.distribution.probed(request.tails));

    std::set<std::size_t> axes(request.axes.begin(), request.axes.end());
    if (axes.lower_bound(first_) != axes.lower_bound(first_ + correlated_.axes.size())) axes.insert({age_, female_});
    std::vector<Point> points =
        survey_combinations(std::move(levels), {{axes.begin(), axes.end()}, request.budget, request.tails});
    for (Point& point : points) point = with_values(std::move(point));
    return points;
  }

 private:
  /// With x in place of each z. An age or a sex that the design lacks is one that they do not depend on.
  [[nodiscard]] Point with_values(Point point) const {
    const std::span<double> scores = std::span(point).subspan(first_, correlated_.axes.size());
    correlated_.to_logarithms(point[age_], point[female_] == 1, scores);
    for (double& value : scores) value = std::exp(value);
    return point;
  }

  [[nodiscard]] Levels ages(bool with_inner_ones) const {
    const int steps = with_inner_ones ? 16 : 1;
    std::set<double> all;
    for (const auto& [youngest, oldest, female, share] : strata_) {
      for (int step = 0; step <= steps; ++step) all.insert(std::lerp(youngest, oldest, 1.0 * step / steps));
      for (const double knot : correlated_.ages) all.insert(std::clamp(knot, youngest, oldest));
    }
    return {all.begin(), all.end()};
  }

  [[nodiscard]] Levels sexes() const {
    std::set<double> all;
    for (const Stratum& stratum : strata_) all.insert({std::floor(stratum.female), std::ceil(stratum.female)});
    return {all.begin(), all.end()};
  }

  std::vector<Stratum> strata_;
  std::vector<double> shares_;  // running sums
  CorrelatedAxes correlated_;
  std::vector<SampledAxis> others_;
  std::size_t first_, age_ = 0, female_ = first_ / 2;  // places in a point; `first_` is of the correlated factors
  std::unique_ptr<PointSet> draws_;
};

}  // namespace

std::vector<Stratum> limited_to(const std::vector<Stratum>& strata,
                                const std::vector<std::pair<double, double>>& ages) {
  std::vector<Stratum> parts;
  for (const auto& [from, to] : ages) {
    for (const Stratum& whole : strata) {
      const double youngest = std::max(from, whole.youngest), oldest = std::min(to, whole.oldest);
      const double width = whole.oldest - whole.youngest;
      if (youngest > oldest || (youngest == oldest && from < to && width > 0)) continue;
      // An age at which two strata meet is the older one's.
      const bool is_border = from == to && width > 0 && from == whole.oldest;
      const auto goes_on = [&](const Stratum& next) {
        return next.youngest == whole.oldest && std::abs(next.female - whole.female) < 1;
      };
      if (is_border && std::ranges::any_of(strata, goes_on)) continue;
      const double part = width == 0 ? 1 : (from < to ? oldest - youngest : 1) / width;
      parts.push_back({youngest, oldest, whole.female, whole.share * part});
    }
  }
  return parts;
}

double CorrelatedAxes::correlation(std::size_t i, std::size_t j) const {
  const std::vector<double>& shorter = factor[std::min(i, j)];
  return std::inner_product(shorter.begin(), shorter.end(), factor[std::max(i, j)].begin(), 0.0);
}

void CorrelatedAxes::correlate(std::span<double> scores) const {
  for (std::size_t i = scores.size(); i-- > 0;) {
    const double z = std::inner_product(factor[i].begin(), factor[i].end(), scores.begin(), 0.0);
    scores[i] = std::clamp(z, -correlated_reach, correlated_reach);
  }
}

void CorrelatedAxes::to_logarithms(double age, bool is_female, std::span<double> scores) const {
  if (scores.empty()) return;
  const std::size_t after = std::upper_bound(ages.begin(), ages.end() - 1, age) - ages.begin();
  const std::size_t before = after > 0 ? after - 1 : 0, sex = by_sex && is_female ? ages.size() : 0;
  const double t = after > 0 ? std::min(1.0, (age - ages[before]) / (ages[after] - ages[before])) : 0;
  const auto at_age = [&](const std::vector<double>& knot) {
    return knot[sex + before] + t * (knot[sex + after] - knot[sex + before]);
  };
  for (std::size_t i = 0; i < scores.size(); ++i) {
    scores[i] = at_age(axes[i].log_median) + at_age(axes[i].log_sd) * scores[i];
  }
}

Triangle cholesky_factor(const Triangle& correlations) {
  Triangle factor;
  for (const std::vector<double>& given : correlations) {
    std::vector<double> row;
    for (const std::vector<double>& above : factor) {
      const double explained = std::inner_product(row.begin(), row.end(), above.begin(), 0.0);
      row.push_back((given[row.size()] - explained) / above.back());
    }
    const double own = 1 - std::inner_product(row.begin(), row.end(), row.begin(), 0.0);
    if (!(own > 1e-12)) break;
    row.push_back(std::sqrt(own));
    factor.push_back(std::move(row));
  }
  return factor;
}

std::unique_ptr<PointSet> stratified(Sampling method, std::vector<Stratum> strata, CorrelatedAxes correlated,
                                     std::vector<SampledAxis> others, std::uint64_t size, std::uint64_t seed) {
  return std::make_unique<Stratified>(method, std::move(strata), std::move(correlated), std::move(others), size, seed);
}

}  // namespace pulsemill::population
