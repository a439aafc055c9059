#include "simulation/calibration/emulator.hpp"

#include <Eigen/Cholesky>
#include <cmath>
#include <utility>

#include "base/text/messages.hpp"
#include "base/text/words.hpp"

namespace pulsemill::simulation::calibration {

using Eigen::Index, Eigen::MatrixXd, Eigen::VectorXd;

Emulator::Emulator(const Sample& sample, const std::vector<Measurable>& quantities, std::size_t correlated_axes) {
  const Index people = std::ssize(sample.people);
  MatrixXd inputs(people, first_correlated + correlated_axes), values(people, quantities.size());
  for (Index n = 0; n < people; ++n) {
    for (Index i = 0; i < inputs.cols(); ++i) {
      inputs(n, i) = std::cmp_less(i, first_correlated) ? sample.points[n][i] : std::log(sample.points[n][i]);
    }
    for (Index k = 0; k < values.cols(); ++k) values(n, k) = sample.people[n].values[k];
  }
  centre_ = inputs.colwise().mean();
  scale_ = (inputs.rowwise() - centre_).colwise().norm() / std::sqrt(people);
  for (double& sd : scale_) sd = sd > 1e-9 ? 1 / sd : 0;

  const MatrixXd terms = terms_at(inputs);
  coefficients_.resize(terms.cols(), values.cols());
  for (Index k = 0; k < values.cols(); ++k) {
    is_logarithmic_.push_back(!(values.col(k).array() <= 0).any());
    MatrixXd used = terms;
    VectorXd y = values.col(k);
    Index present = 0;
    for (Index n = 0; n < people; ++n) {
      const bool is_present = std::isfinite(y[n]);
      if (is_present) ++present;
      if (!is_present) used.row(n).setZero();
      y[n] = !is_present ? 0 : is_logarithmic_.back() ? std::log(y[n]) : y[n];
    }
    if (present < 2 * terms.cols()) {
      throw InputError("only " + count_text(present, "virtual subject") + " had a value of " +
                       quantities[k].quantity.name + ", and " + count_text(2 * terms.cols()) +
                       " are needed; raise calibrate.solves, or leave that quantity out");
    }
    // The slight ridge settles terms that repeat others, as the square of the sex does.
    MatrixXd normal = used.transpose() * used;
    normal.diagonal().array() += 1e-9 * people;
    coefficients_.col(k) = normal.llt().solve(VectorXd(used.transpose() * y));
  }
  MatrixXd residuals = values - (*this)(inputs);
  for (double& residual : residuals.reshaped()) residual = std::isfinite(residual) ? residual : 0;
  residual_covariance_ = residuals.transpose() * residuals;
  residual_covariance_ /= people - terms.cols();
}

MatrixXd Emulator::terms_at(const MatrixXd& inputs) const {
  const Index count = inputs.cols() + 1;
  MatrixXd terms(inputs.rows(), count * (count + 1) / 2);
  terms.col(0).setOnes();
  for (Index i = 1; i < count; ++i) terms.col(i) = (inputs.col(i - 1).array() - centre_[i - 1]) * scale_[i - 1];
  Index next = count;
  for (Index i = 1; i < count; ++i) {
    for (Index j = i; j < count; ++j) terms.col(next++) = terms.col(i).cwiseProduct(terms.col(j));
  }
  return terms;
}

MatrixXd Emulator::operator()(const MatrixXd& inputs) const {
  MatrixXd values = terms_at(inputs) * coefficients_;
  for (Index k = 0; k < values.cols(); ++k) {
    if (is_logarithmic_[k]) values.col(k) = values.col(k).array().exp();
  }
  return values;
}

}  // namespace pulsemill::simulation::calibration
