#pragma once

#include <type_traits>

/// Marks a hot function. It and all that it calls are compiled for AVX-512, AVX2 and plain x86-64, and the best that
/// the processor has is chosen at start-up. Such a function must not throw.
#if defined(__SANITIZE_ADDRESS__)
#define PULSEMILL_VECTORISED  // flattened, the checked code takes ten minutes to compile
#elif defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && !defined(__NO_INLINE__) && \
    !defined(PULSEMILL_NATIVE)
#define PULSEMILL_VECTORISED __attribute__((flatten, target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define PULSEMILL_VECTORISED __attribute__((flatten))
#endif

namespace pulsemill::solver {

/// Every harmonic does the same arithmetic, so a block of consecutive harmonics fills the lanes of a vector.
inline constexpr int lanes = 8;
using Doubles = double __attribute__((vector_size(lanes * sizeof(double))));
using Floats = float __attribute__((vector_size(lanes * sizeof(float))));

/// A complex number in each lane.
template <class Real>
struct alignas(64) ComplexLanes {
  using Scalar = std::remove_cvref_t<decltype(Real{}[0])>;

  Real re{}, im{};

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

  friend Real norm(const ComplexLanes& a) { return a.re * a.re + a.im * a.im; }
  friend ComplexLanes times_i(const ComplexLanes& a) { return {-a.im, a.re}; }
  friend ComplexLanes reciprocal(const ComplexLanes& a) { return (1 / norm(a)) * ComplexLanes{a.re, -a.im}; }
};

using Block = ComplexLanes<Doubles>;
using FloatBlock = ComplexLanes<Floats>;

inline double reciprocal(double a) { return 1 / a; }

inline Block widen(const FloatBlock& a) {
  // GCC 12 makes one instruction of this, and four of __builtin_convertvector.
  const auto each = [](const Floats& x) { return Doubles{x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7]}; };
  return {each(a.re), each(a.im)};
}
inline FloatBlock narrow(const Block& a) {
  return {__builtin_convertvector(a.re, Floats), __builtin_convertvector(a.im, Floats)};
}

inline FloatBlock narrow(const FloatBlock& a) { return a; }

template <class T>
T as(const FloatBlock& a) {
  if constexpr (std::is_same_v<T, Block>) {
    return widen(a);
  } else {
    return a;
  }
}

inline float sum_of_lanes(const Floats& a) { return ((a[0] + a[4]) + (a[2] + a[6])) + ((a[1] + a[5]) + (a[3] + a[7])); }

/// The numbers k of the harmonics in a block.
template <class Real>
Real harmonic_numbers(int block) {
  return Real{0, 1, 2, 3, 4, 5, 6, 7} + static_cast<float>(block * lanes);
}

}  // namespace pulsemill::solver
