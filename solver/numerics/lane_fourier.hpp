#pragma once

#include <array>
#include <complex>
#include <vector>

#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// A complex transform of a different signal in each lane, in place and not normalised. No lane ever meets another, so
/// nothing is shuffled. FFTW has no such layout, and takes four times as long over short signals one by one.
///
/// The samples come and go in a scrambled order, which is of no matter to work that treats each instant alone.
class LaneFourier {
 public:
  /// The length must be a multiple of 4, with no prime factor above 5.
  explicit LaneFourier(int length);
  [[nodiscard]] int length() const { return length_; }

  /// x[n] = Σ X[k]·exp(2πikn/length), by decimation in frequency.
  template <class T>
  void to_samples(T* x) const {
    for (const Stage& stage : stages_) run<true>(stage, x);
  }

  /// X[k] = Σ x[n]·exp(−2πikn/length): the adjoint of each stage, in reverse.
  template <class T>
  void to_spectrum(T* x) const {
    for (auto stage = stages_.rbegin(); stage != stages_.rend(); ++stage) run<false>(*stage, x);
  }

 private:
  /// Splits each run of radix·stride values into `radix` runs, which later stages transform.
  struct Stage {
    int radix = 0, stride = 0;
  };

  template <bool inverse, class T>
  void run(Stage stage, T* x) const {
    if (stage.radix == 4) return run<inverse, 4>(stage.stride, x);
    if (stage.radix == 8) return run<inverse, 8>(1, x);  // only ever the last
    if (stage.radix == 3) return run<inverse, 3>(stage.stride, x);
    run<inverse, 5>(stage.stride, x);
  }

  template <bool inverse, int radix, class T>
  void run(int stride, T* x) const {
    const int span = radix * stride, runs = length_ / span;
    for (int start = 0; start < length_; start += span) {
      butterfly<inverse, radix>(x + start, stride, [](const T& value, int /*p*/) { return value; });
      for (int j = 1; j < stride; ++j) {
        butterfly<inverse, radix>(x + start + j, stride, [&](const T& value, int p) {
          const std::complex<float> root = roots_[p * j * runs];
          const float c = root.real(), s = inverse ? root.imag() : -root.imag();
          return T{c * value.re - s * value.im, c * value.im + s * value.re};
        });
      }
    }
  }

  /// `turned(value, p)` is a value times the twiddle factor of its run.
  template <bool inverse, int radix, class T>
  static void butterfly(T* x, std::ptrdiff_t stride, const auto& turned) {
    std::array<T, radix> values;
#pragma GCC unroll 8
    for (int p = 0; p < radix; ++p) values[p] = inverse || p == 0 ? x[p * stride] : turned(x[p * stride], p);
    values = small_transform(values);
#pragma GCC unroll 8
    for (int p = 0; p < radix; ++p) {
      const T& value = values[inverse ? p : (radix - p) % radix];  // the other sign only reverses the order
      x[p * stride] = inverse && p > 0 ? turned(value, p) : value;
    }
  }

  // y_p = Σ x_q·exp(2πipq/radix)

  template <class T>
  static std::array<T, 3> small_transform(const std::array<T, 3>& x) {
    constexpr double sine = 0.8660254037844386;  // of 120°
    const T sum = x[1] + x[2], even = x[0] - 0.5 * sum, odd = times_i(sine * (x[1] - x[2]));
    return {x[0] + sum, even + odd, even - odd};
  }

  template <class T>
  static std::array<T, 4> small_transform(const std::array<T, 4>& x) {
    const T a = x[0] + x[2], b = x[0] - x[2], c = x[1] + x[3], d = times_i(x[1] - x[3]);
    return {a + c, b + d, a - c, b - d};
  }

  template <class T>
  static std::array<T, 5> small_transform(const std::array<T, 5>& x) {
    constexpr double c1 = 0.30901699437494745, s1 = 0.9510565162951535;  // of 72°
    constexpr double c2 = -0.8090169943749473, s2 = 0.5877852522924732;  // of 144°
    const T a = x[1] + x[4], b = x[2] + x[3], c = times_i(x[1] - x[4]), d = times_i(x[2] - x[3]);
    const T even1 = x[0] + c1 * a + c2 * b, odd1 = s1 * c + s2 * d;
    const T even2 = x[0] + c2 * a + c1 * b, odd2 = s2 * c - s1 * d;
    return {x[0] + a + b, even1 + odd1, even2 + odd2, even2 - odd2, even1 - odd1};
  }

  template <class T>
  static std::array<T, 8> small_transform(const std::array<T, 8>& x) {
    constexpr double sine = 0.7071067811865476;  // of 45°
    const auto even = small_transform(std::array{x[0], x[2], x[4], x[6]}),
               odd = small_transform(std::array{x[1], x[3], x[5], x[7]});
    const T a = odd[0], b = sine * (odd[1] + times_i(odd[1])), c = times_i(odd[2]),
            d = sine * (times_i(odd[3]) - odd[3]);
    return {even[0] + a, even[1] + b, even[2] + c, even[3] + d, even[0] - a, even[1] - b, even[2] - c, even[3] - d};
  }

  int length_;
  std::vector<Stage> stages_;
  std::vector<std::complex<float>> roots_;  // exp(2πin/length)
};

}  // namespace pulsemill::solver
