#include "simulation/fit/residuals.hpp"

#include <algorithm>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numeric>

namespace pulsemill::simulation::fit {
namespace {

double squares(std::span<const double> x) { return std::inner_product(x.begin(), x.end(), x.begin(), 0.0); }

/// n: the shift and the gain take two.
double freedom(const std::vector<double>& wave) { return wave.size() - 2.0; }

/// u.
double discount(const std::vector<double>& wave, bool discounts_waves) {
  return discounts_waves ? std::max(1.0, squares(wave) / freedom(wave)) : 1;
}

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

}  // namespace pulsemill::simulation::fit
