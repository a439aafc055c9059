#include "simulation/sensitivity/sobol_estimator.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <limits>
#include <utility>

#include "population/design/random.hpp"

namespace pulsemill::simulation::sensitivity {
namespace {

using Eigen::Index;

constexpr Index most_groups = 256, resamples = 1000;
constexpr double not_known = std::numeric_limits<double>::quiet_NaN();

/// The sums over base points, with a = f(A), b = f(B) and d = f(AB_i) - a. The last three repeat for each input.
enum Sum : std::uint8_t { of_one, of_a, of_b, of_squares, of_d, of_b_times_d, of_d_squared };
constexpr Index sums_for_an_input = 3;

Index place_of(Sum sum, Index input) { return sum + sums_for_an_input * input; }

/// The estimates from each row of sums.
struct Estimates {
  Eigen::ArrayXd mean, variance;
  Eigen::ArrayXXd first_order, total;  // a column for each input

  Estimates(const Eigen::ArrayXXd& sums, Index inputs) : first_order(sums.rows(), inputs), total(sums.rows(), inputs) {
    const Eigen::ArrayXd count = sums.col(of_one);
    mean = (sums.col(of_a) + sums.col(of_b)) / (2 * count);
    variance = sums.col(of_squares) / (2 * count) - mean.square();
    Eigen::ArrayXd centre = static_cast<double>(inputs + 1) * sums.col(of_a) + sums.col(of_b);  // of all the subjects
    for (Index i = 0; i < inputs; ++i) centre += sums.col(place_of(of_d, i));
    centre /= count * static_cast<double>(inputs + 2);
    for (Index i = 0; i < inputs; ++i) {
      first_order.col(i) =
          (sums.col(place_of(of_b_times_d, i)) - centre * sums.col(place_of(of_d, i))) / (count * variance);
      total.col(i) = sums.col(place_of(of_d_squared, i)) / (2 * count * variance);
    }
  }
};

/// With the percentile interval of those resamples that give a number.
Estimate with_interval(double value, const Eigen::ArrayXd& resampled) {
  std::vector<double> values;
  std::copy_if(resampled.begin(), resampled.end(), std::back_inserter(values),
               [](double x) { return std::isfinite(x); });
  if (values.empty()) return {value, not_known, not_known};
  std::ranges::sort(values);
  const auto tail = static_cast<std::size_t>((1 - confidence) / 2 * values.size());
  return {value, values[tail], values[values.size() - 1 - tail]};
}

}  // namespace

Bootstrap::Bootstrap(std::uint64_t base_points)
    : is_grouped_(base_points > most_groups),
      draws_(Eigen::MatrixXd::Zero(resamples, is_grouped_ ? most_groups : static_cast<Index>(base_points))) {
  const population::Random stream = population::Random(0).branch("bootstrap");
  for (Index draw = 0; draw < draws_.size(); ++draw) {
    draws_(draw / groups(), static_cast<Index>(stream.branch(draw).uniform() * static_cast<double>(groups()))) += 1;
  }
}

Index Bootstrap::group_of(std::uint64_t base_point) const {
  if (!is_grouped_) return static_cast<Index>(base_point);
  // At random: neighbours in a Sobol sequence balance each other, and every 256th point lies in one cell.
  return static_cast<Index>(population::Random(0).branch(base_point).uniform() * most_groups);
}

SobolEstimator::SobolEstimator(std::size_t inputs, const Bootstrap& bootstrap)
    : bootstrap_(&bootstrap),
      inputs_(static_cast<Index>(inputs)),
      sums_(Eigen::MatrixXd::Zero(place_of(of_d, inputs_), bootstrap.groups())) {}

void SobolEstimator::add(std::uint64_t base_point, std::span<const double> outputs) {
  if (std::exchange(is_empty_, false)) origin_ = outputs.front();
  const double a = outputs.front() - origin_, b = outputs.back() - origin_;
  auto sums = sums_.col(bootstrap_->group_of(base_point));
  sums[of_one] += 1;
  sums[of_a] += a;
  sums[of_b] += b;
  sums[of_squares] += a * a + b * b;
  for (Index i = 0; i < inputs_; ++i) {
    const double d = outputs[i + 1] - outputs.front();
    sums[place_of(of_d, i)] += d;
    sums[place_of(of_b_times_d, i)] += b * d;
    sums[place_of(of_d_squared, i)] += d * d;
  }
}

SobolIndices SobolEstimator::result() const {
  const std::vector unknown(inputs_, Estimate{not_known, not_known, not_known});
  if (sums_.row(of_one).sum() < 2) return {not_known, not_known, unknown, unknown};
  const Estimates all(sums_.rowwise().sum().transpose().array(), inputs_);
  SobolIndices found{origin_ + all.mean[0], std::sqrt(std::max(0.0, all.variance[0])), unknown, unknown};
  constexpr double rounding = 1e-12;
  if (found.sd <= rounding * std::abs(found.mean)) return found;

  const Estimates resampled((bootstrap_->draws() * sums_.transpose()).array(), inputs_);
  for (Index i = 0; i < inputs_; ++i) {
    found.first_order[i] = with_interval(all.first_order(0, i), resampled.first_order.col(i));
    found.total[i] = with_interval(all.total(0, i), resampled.total.col(i));
  }
  return found;
}

}  // namespace pulsemill::simulation::sensitivity
