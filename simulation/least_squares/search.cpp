#include "simulation/least_squares/search.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numeric>
#include <optional>
#include <string>
#include <utility>

namespace pulsemill::simulation {
namespace {

double squares(std::span<const double> x) { return std::inner_product(x.begin(), x.end(), x.begin(), 0.0); }

/// n: the shift and the gain take two.
double freedom(const std::vector<double>& wave) { return wave.size() - 2.0; }

/// u.
double discount(const std::vector<double>& wave, bool discounts_waves) {
  return discounts_waves ? std::max(1.0, squares(wave) / freedom(wave)) : 1;
}

using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;

// A gain is a fall in the cost.
constexpr double negligible_gain = 0.05;
constexpr double unconverged_gain = 1;  // if a full step still promises this much at the end
constexpr int most_rejections = 6;
constexpr double good_ratio = 0.75, poor_ratio = 0.25;  // of the gain found to the gain promised

Vector as_vector(const std::vector<double>& x) { return Vector::Map(x.data(), std::ssize(x)); }
std::vector<double> as_list(const Vector& x) { return {x.begin(), x.end()}; }

class Search {
 public:
  Search(const Objective& objective, std::vector<double> start, const SearchSettings& settings)
      : objective_(objective), settings_(settings), z_(std::move(start)), here_(objective_(z_)) {}

  Minimum run(const Objective& fine) {
    linearise();
    for (int jacobians = 1; jacobians < settings_.most_jacobians && promised_gain() >= negligible_gain; ++jacobians) {
      const Progress progress = step();
      if (progress == Progress::none) break;
      linearise();
      if (progress == Progress::last) break;
    }
    const bool has_converged = promised_gain() < unconverged_gain;
    if (has_converged && !z_.empty()) polish(fine);
    const Matrix covariance = hessian_.llt().solve(identity());
    return {.z = z_,
            .cost = cost(here_, z_),
            .p_value = here_.residuals.p_value(z_),
            .has_converged = has_converged,
            .z_sd = as_list(covariance.diagonal().cwiseSqrt()),
            .prediction_sd = as_list((slopes_ * covariance).cwiseProduct(slopes_).rowwise().sum().cwiseSqrt())};
  }

 private:
  enum class Progress : std::uint8_t { none, last, more };

  [[nodiscard]] Matrix identity() const { return Matrix::Identity(std::ssize(z_), std::ssize(z_)); }

  [[nodiscard]] double cost(const Trial& trial, const std::vector<double>& z) const {
    return trial.residuals.cost(z, settings_.discounts_waves);
  }

  [[nodiscard]] Vector weighted(const Trial& trial) const {
    return as_vector(trial.residuals.weighted(here_.residuals, settings_.discounts_waves));
  }

  /// A step forward in one z, or backward if there is no model ahead.
  [[nodiscard]] std::pair<Trial, double> neighbour(Eigen::Index unknown) const {
    const auto at = [&](double step) {
      std::vector<double> z = z_;
      z[unknown] += step;
      return std::pair{objective_(z), step};
    };
    try {
      return at(settings_.difference_step);
    } catch (const solver::SubjectFailure&) {
      return at(-settings_.difference_step);
    }
  }

  /// J by differences, and H = JᵀJ + I.
  void linearise() {
    const Vector residuals = weighted(here_), predictions = as_vector(here_.predictions);
    jacobian_.resize(residuals.size(), std::ssize(z_));
    slopes_.resize(predictions.size(), std::ssize(z_));
    for (Eigen::Index unknown = 0; unknown < std::ssize(z_); ++unknown) {
      const auto [trial, step] = neighbour(unknown);
      jacobian_.col(unknown) = (weighted(trial) - residuals) / step;
      slopes_.col(unknown) = (as_vector(trial.predictions) - predictions) / step;
    }
    hessian_ = jacobian_.transpose() * jacobian_ + identity();
    find_gradient();
  }

  /// d = Jᵀr + z.
  void find_gradient() { gradient_ = jacobian_.transpose() * weighted(here_) + as_vector(z_); }

  /// The last Jacobian serves again.
  void polish(const Objective& fine) {
    here_ = fine(z_);
    find_gradient();
    try_step(fine, proposed_step(0, settings_.longest_step));
  }

  /// ½·dᵀH⁻¹d.
  [[nodiscard]] double promised_gain() const { return gradient_.dot(hessian_.llt().solve(gradient_)) / 2; }

  /// Solves (H + λI)δ = −d, and shrinks δ until no part is longer than `longest`.
  [[nodiscard]] Vector proposed_step(double damping, double longest) const {
    const Vector delta = -(hessian_ + damping * identity()).llt().solve(gradient_);
    return delta * std::min(1.0, longest / delta.lpNorm<Eigen::Infinity>());
  }

  /// Moves there if that is a gain, and returns the gain.
  double try_step(const Objective& objective, const Vector& delta) {
    std::vector<double> z = as_list(as_vector(z_) + delta);
    try {
      Trial trial = objective(z);
      const double gain = cost(here_, z_) - cost(trial, z);
      if (gain > 0) {
        z_ = std::move(z);
        here_ = std::move(trial);
      }
      return gain;
    } catch (const solver::SubjectFailure&) {
      return -HUGE_VAL;
    }
  }

  Progress step() {
    double longest = settings_.longest_step;
    for (int rejections = 0; rejections < most_rejections; ++rejections) {
      const Vector delta = proposed_step(damping_, longest);
      const double promised = -gradient_.dot(delta) - delta.dot(hessian_ * delta) / 2,
                   gain = try_step(objective_, delta);
      if (gain > good_ratio * promised) damping_ = damping_ > 0.25 ? damping_ / 4 : 0;
      if (gain < poor_ratio * promised) damping_ = std::max(4 * damping_, 1.0);
      if (gain > 0) return rejections > 0 && gain < negligible_gain ? Progress::last : Progress::more;
      longest = delta.lpNorm<Eigen::Infinity>() / 2;  // where observations are tight, H dwarfs any such λ
    }
    return Progress::none;
  }

  const Objective& objective_;
  SearchSettings settings_;
  std::vector<double> z_;
  Trial here_;
  double damping_ = 0;  // λ
  Matrix jacobian_, hessian_;
  Matrix slopes_;  // of the predictions
  Vector gradient_;
};

}  // namespace

double Residuals::cost(std::span<const double> z, bool discounts_waves) const {
  double sum = squares(z) + squares(scalars);
  for (const std::vector<double>& wave : waves) {
    const double u = discount(wave, discounts_waves);
    sum += squares(wave) / u + freedom(wave) * std::log(u);
  }
  return sum / 2;
}

std::vector<double> Residuals::weighted(const Residuals& weighed_as, bool discounts_waves) const {
  std::vector<double> all = scalars;
  for (std::size_t i = 0; i < waves.size(); ++i) {
    const double divisor = std::sqrt(discount(weighed_as.waves[i], discounts_waves));
    for (const double residual : waves[i]) all.push_back(residual / divisor);
  }
  return all;
}

double Residuals::p_value(std::span<const double> z) const {
  using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  double degrees = scalars.size();
  for (const std::vector<double>& wave : waves) degrees += freedom(wave);
  return boost::math::gamma_q(degrees / 2, cost(z, /*discounts_waves=*/false), InDoubles());  // the tail of χ²
}

bool Residuals::are_finite() const { return std::isfinite(cost({}, /*discounts_waves=*/false)); }

Minimum minimise(const Objective& coarse, const Objective& fine, std::vector<double> start,
                 const SearchSettings& settings) {
  Search search(coarse, std::move(start), settings);
  try {
    return search.run(fine);
  } catch (const solver::SubjectFailure& failure) {
    throw led_astray(failure);
  }
}

solver::SubjectFailure led_astray(const solver::SubjectFailure& failure) {
  return solver::SubjectFailure("the measurements lead to a model with no solution, and may contradict each other: " +
                                failure.cause());
}

}  // namespace pulsemill::simulation
