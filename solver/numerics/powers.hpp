#pragma once

#include <cstdint>
#include <numbers>

/// A logarithm and an exponential that stay in vector registers, good to single precision.
namespace pulsemill::solver {

/// ln x, for x above 0. With x = 2^k·u and z = (u − 1)/(u + 1), it is k·ln 2 + 2·artanh z.
template <class Real>
Real log_of(const Real& x) {
  using Integers = decltype(x < 0);
  constexpr std::int32_t root_of_half = 0x3F3504F3, mantissa_bits = 23;
  const auto bits = __builtin_bit_cast(Integers, x);
  const Integers k = (bits - root_of_half) >> mantissa_bits;
  const auto u = __builtin_bit_cast(Real, bits - k * (1 << mantissa_bits));
  const Real z = (u - 1) / (u + 1), z2 = z * z;
  return std::numbers::ln2_v<float> * __builtin_convertvector(k, Real) +
         z * (2 + z2 * (2 / 3.0F + z2 * (2 / 5.0F + z2 * (2 / 7.0F))));
}

/// exp(x) − 1, for |x| up to about 6: the series at x/16, and then four squarings.
template <class Real>
Real expm1_of(const Real& x) {
  const Real y = x * (1 / 16.0F);
  Real e = y * (1 + y * (1 / 2.0F + y * (1 / 6.0F + y * (1 / 24.0F + y * (1 / 120.0F + y * (1 / 720.0F))))));
  for (int n = 0; n < 4; ++n) e = e * (2 + e);
  return e;
}

}  // namespace pulsemill::solver
