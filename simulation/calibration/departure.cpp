#include "simulation/calibration/departure.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace pulsemill::simulation::calibration {
namespace {

using population::CorrelatedAxes;

/// The ρ at which ρ² − 1 − 2 ln ρ = y², above 1 if y is positive. By Newton's method in ln ρ.
double spread_at(double y) {
  double t = y / std::numbers::sqrt2;
  if (std::abs(y) < 1e-6) return std::exp(t);
  if (y > 0) t = std::log1p(t);
  for (int step = 0; step < 12; ++step) t -= (std::expm1(2 * t) - 2 * t - y * y) / (2 * std::expm1(2 * t));
  return std::exp(t);
}

void add_about_mean(const std::vector<double>& values, double weight, std::vector<double>& residuals) {
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / values.size();
  for (const double value : values) residuals.push_back(std::sqrt(weight) * (value - mean));
}

}  // namespace

Movement movement_of(const CorrelatedAxes::Axis& axis, const CorrelatedAxes::Axis& prior) {
  Movement moved;
  for (std::size_t knot = 0; knot < prior.log_sd.size(); ++knot) {
    moved.shift.push_back((axis.log_median[knot] - prior.log_median[knot]) / prior.log_sd[knot]);
    moved.spread.push_back(axis.log_sd[knot] / prior.log_sd[knot]);
  }
  return moved;
}

Departure::Departure(CorrelatedAxes prior, std::vector<bool> is_measured, const Weights& weights)
    : prior_(std::move(prior)), is_measured_(std::move(is_measured)), weights_(weights) {}

std::size_t Departure::unknowns() const {
  const std::size_t axes = prior_.axes.size();
  return 2 * axes * prior_.knots() + axes * (axes - 1) / 2;
}

CorrelatedAxes Departure::design_at(std::span<const double> z) const {
  CorrelatedAxes design = prior_;
  auto next = z.begin();
  for (std::size_t i = 0; i < design.axes.size(); ++i) {
    const double scale = std::sqrt(design.knots() / (is_measured_[i] ? weights_.measured : weights_.unmeasured));
    CorrelatedAxes::Axis& axis = design.axes[i];
    for (std::size_t knot = 0; knot < design.knots(); ++knot) {
      axis.log_median[knot] += *next++ * scale * axis.log_sd[knot];
      axis.log_sd[knot] *= spread_at(*next++ * scale);
    }
    // L_ij = c_ij·Π_(k<j) √(1 − c_ik²), with c_ii = 1.
    std::vector<double>& row = design.factor[i];
    double left_before = 1, left = 1;
    for (std::size_t j = 0; j < i; ++j, ++next) {
      const double before = row[j] / left_before;
      const double change = std::copysign(std::sqrt(-std::expm1(-*next * *next / weights_.correlations)), *next);
      const double partial = (before + change) / (1 + before * change);
      row[j] = partial * left;
      left_before *= std::sqrt(1 - before * before);
      left *= std::sqrt(1 - partial * partial);
    }
    row[i] = left;
  }
  return design;
}

void Departure::add_pooling(const CorrelatedAxes& design, std::vector<double>& residuals) const {
  for (std::size_t i = 0; i < design.axes.size(); ++i) {
    auto [shift, spread] = movement_of(design.axes[i], prior_.axes[i]);
    for (double& ratio : spread) ratio = std::log(ratio);
    add_about_mean(shift, weights_.pooling, residuals);
    add_about_mean(spread, 2 * weights_.pooling, residuals);
  }
}

}  // namespace pulsemill::simulation::calibration
