#include "analysis/signals/womersley.hpp"

#include <numbers>

namespace pulsemill::analysis {

// With z = √i·α and the modified Bessel functions, they are (I₀ − 1)/I₂ and z·I₁/I₂.
WomersleyGains womersley_gains(double alpha) {
  using Complex = std::complex<double>;
  constexpr double large = 40;  // the series has then lost five digits, and 1/I₀ is below 1e-11
  if (alpha > large) {
    const Complex z = std::polar(alpha, std::numbers::pi / 4), w = 1.0 / z;
    const Complex ratio = 1.0 - w * (0.5 + w * (0.125 + w * (0.125 + w * (25.0 / 128))));  // I₁/I₀
    const Complex flatness = 1.0 - 2.0 * w * ratio;                                        // I₂/I₀
    return {1.0 / flatness, z * ratio / flatness};
  }
  // Each over y = z²/4, as a series in the terms y^k/k!².
  const Complex y(0, alpha * alpha / 4);
  Complex term = 1, i0_less_1, z_i1, i2;
  for (double k = 1; std::norm(term) > 1e-34 * std::norm(i2); ++k) {
    i0_less_1 += term / (k * k);
    z_i1 += 2.0 * term / k;
    i2 += term / (k * (k + 1));
    term *= y / (k * k);
  }
  return {i0_less_1 / i2, z_i1 / i2};
}

}  // namespace pulsemill::analysis
