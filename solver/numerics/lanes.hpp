#pragma once

#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "solver/numerics/instruction_set.hpp"
#include "solver/numerics/split_doubles.hpp"

namespace pulsemill::solver {

/// Every harmonic does the same arithmetic, so a block of consecutive harmonics fills the lanes of a vector.
inline constexpr int lanes = 8;
using Doubles = double __attribute__((vector_size(lanes * sizeof(double))));
using Floats = float __attribute__((vector_size(lanes * sizeof(float))));

/// Two blocks of single precision fill a register of AVX-512. Narrower processors have too few registers for them.
using WideFloats = float __attribute__((vector_size(2 * sizeof(Floats))));

inline bool wide_vectors() { return instruction_set == InstructionSet::avx512; }

/// A complex number in each lane.
template <class Real>
struct alignas(64) ComplexLanes {
  using Scalar = std::remove_cvref_t<decltype(Real{}[0])>;
  static constexpr int width = sizeof(Real) / sizeof(Scalar), blocks = width / lanes;

  Real re{}, im{};

  ComplexLanes() = default;
  ComplexLanes(const Real& real, const Real& imaginary) : re(real), im(imaginary) {}

  // GCC copies a plain struct in pieces of 16 bytes, through the stack, and the next whole load must wait for them.
  // NOLINTBEGIN(bugprone-unhandled-self-assignment)
  ComplexLanes(const ComplexLanes& a) noexcept : re(a.re), im(a.im) {}
  ComplexLanes& operator=(const ComplexLanes& a) noexcept {
    re = a.re;
    im = a.im;
    return *this;
  }
  // NOLINTEND(bugprone-unhandled-self-assignment)

  friend ComplexLanes operator-(const ComplexLanes& a) { return {-a.re, -a.im}; }
  friend ComplexLanes operator+(const ComplexLanes& a, const ComplexLanes& b) { return {a.re + b.re, a.im + b.im}; }
  friend ComplexLanes operator-(const ComplexLanes& a, const ComplexLanes& b) { return {a.re - b.re, a.im - b.im}; }
  friend ComplexLanes operator*(const ComplexLanes& a, const ComplexLanes& b) {
    return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
  }
  friend ComplexLanes operator*(const Real& real, const ComplexLanes& a) { return {real * a.re, real * a.im}; }
  friend ComplexLanes operator*(double real, const ComplexLanes& a) {
    return {Scalar(real) * a.re, Scalar(real) * a.im};
  }
  friend ComplexLanes operator+(const ComplexLanes& a, const Real& real) { return {a.re + real, a.im}; }
  friend ComplexLanes operator+(const ComplexLanes& a, double real) { return {a.re + Scalar(real), a.im}; }
  ComplexLanes& operator+=(const ComplexLanes& b) { return *this = *this + b; }
  ComplexLanes& operator-=(const ComplexLanes& b) { return *this = *this - b; }

  /// sum += a·b and sum −= a·b, in the order that makes each four multiply-adds.
  friend void add_product(ComplexLanes& sum, const ComplexLanes& a, const ComplexLanes& b) {
    sum = {sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
  }
  friend void subtract_product(ComplexLanes& sum, const ComplexLanes& a, const ComplexLanes& b) {
    sum = {sum.re - a.re * b.re + a.im * b.im, sum.im - a.re * b.im - a.im * b.re};
  }

  friend Real norm(const ComplexLanes& a) { return a.re * a.re + a.im * a.im; }
  friend ComplexLanes conj(const ComplexLanes& a) { return {a.re, -a.im}; }
  friend ComplexLanes times_i(const ComplexLanes& a) { return {-a.im, a.re}; }
  friend ComplexLanes reciprocal(const ComplexLanes& a) { return (1 / norm(a)) * ComplexLanes{a.re, -a.im}; }
};

using Block = ComplexLanes<Doubles>;
using SplitBlock = ComplexLanes<SplitDoubles>;
using FloatBlock = ComplexLanes<Floats>;
using WideBlock = ComplexLanes<WideFloats>;

/// Runs a hot kernel that works on T, compiled for just those processors that use a T.
template <class T>
void vectorised_for(const auto& kernel) {
  if constexpr (std::is_same_v<T, WideBlock> || std::is_same_v<T, Block>) {
    with_avx512(kernel);
  } else {
    vectorised(kernel);
  }
}

// So that one kernel serves real numbers too.
inline double reciprocal(double a) { return 1 / a; }
inline void add_product(double& sum, double a, double b) { sum += a * b; }
inline void subtract_product(double& sum, double a, double b) { sum -= a * b; }

inline Block widen(const FloatBlock& a) {
  // GCC 12 makes one instruction of this, and four of __builtin_convertvector.
  const auto each = [](const Floats& x) { return Doubles{x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]}; };
  return {each(a.re), each(a.im)};
}

enum class Cache : std::uint8_t { outer = 2, inner = 3 };  // as __builtin_prefetch numbers them

/// Asks a cache for so many bytes.
template <std::size_t bytes, Cache cache = Cache::inner>
void prefetch(const void* from) {
  constexpr std::size_t line = 64;
#pragma GCC unroll 64
  for (std::size_t at = 0; at < bytes; at += line)
    __builtin_prefetch(static_cast<const std::byte*>(from) + at, 0, static_cast<int>(cache));
}

/// Lane by lane.
template <class Real>
Real lesser_of(const Real& a, const Real& b) {
  return a < b ? a : b;
}
template <class Real>
Real greater_of(const Real& a, const Real& b) {
  return a > b ? a : b;
}

inline float sum_of_lanes(const Floats& a) { return ((a[0] + a[4]) + (a[2] + a[6])) + ((a[1] + a[5]) + (a[3] + a[7])); }

/// The numbers k of the harmonics in this block.
template <class Real>
Real harmonic_numbers(int block) {
  return Real{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<float>(block * lanes);
}

}  // namespace pulsemill::solver
