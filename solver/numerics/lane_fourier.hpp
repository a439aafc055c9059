#pragma once

#include <array>
#include <complex>
#include <cstddef>
#include <vector>

#include "solver/numerics/lanes.hpp"

namespace pulsemill::solver {

/// Complex transforms of a different signal in each lane, in place and not normalised. No lane ever meets another, so
/// nothing is shuffled. FFTW has no such layout, and takes four times as long over short signals one by one.
class LaneFourier {
 public:
  /// The length must be a multiple of 16, with no prime factor above 5.
  explicit LaneFourier(int length);
  [[nodiscard]] int length() const { return length_; }

  /// From the spectrum X in `first`, takes the instants x[n] = Σ X[k]·exp(2πikn/length), in an order of its own.
  /// `map(x[n])` gives an array of two values, y[n] and z[n]. It leaves Y[k] = Σ y[n]·exp(−2πikn/length) in `first`,
  /// and Z in `second`.
  ///
  /// The way there is decimation in frequency, and the way back is the adjoint of each stage, in reverse. The instants
  /// themselves are never stored: `map` acts between the innermost butterflies of the two.
  template <class T>
  void map_instants(T* first, T* second, const auto& map) const {
    for (const Stage& stage : stages_) run<true>(stage, first);
    map_runs(first, second, map);
    for (auto stage = stages_.rbegin(); stage != stages_.rend(); ++stage) {
      for (T* const signal : {first, second}) run<false>(*stage, signal);
    }
  }

 private:
  static constexpr int innermost = 4;  // the radix of the last stage, which is not among `stages_`

  /// Splits each run of radix·stride values into `radix` runs, which later stages transform.
  struct Stage {
    int radix = 0;
    std::ptrdiff_t stride = 0;
    std::vector<std::complex<float>> twiddles;  // exp(2πi·jp/(radix·stride)), by j and then p, both from 1
  };

  template <class T>
  void map_runs(T* first, T* second, const auto& map) const {
    for (const T* const end = first + length_; first < end; first += innermost, second += innermost) {
      std::array<T, innermost> x, y, z;
#pragma GCC unroll 8
      for (int p = 0; p < innermost; ++p) x[p] = first[p];
      x = small_transform(x);
#pragma GCC unroll 8
      for (int p = 0; p < innermost; ++p) {
        const std::array<T, 2> mapped = map(x[p]);
        y[p] = mapped[0];
        z[p] = mapped[1];
      }
      store_reversed(small_transform(y), first, 1);
      store_reversed(small_transform(z), second, 1);
    }
  }

  /// The other sign of a transform only reverses its order.
  template <class T, std::size_t radix>
  static void store_reversed(const std::array<T, radix>& values, T* x, std::ptrdiff_t stride) {
#pragma GCC unroll 8
    for (int p = 0; p < static_cast<int>(radix); ++p) x[p * stride] = values[(radix - p) % radix];
  }

  template <bool inverse, class T>
  void run(const Stage& stage, T* x) const {
    if (stage.radix == 4) return run<inverse, 4>(stage, x);
    if (stage.radix == 8) return run<inverse, 8>(stage, x);
    if (stage.radix == 3) return run<inverse, 3>(stage, x);
    run<inverse, 5>(stage, x);
  }

  template <bool inverse, int radix, class T>
  void run(const Stage& stage, T* x) const {
    const std::ptrdiff_t stride = stage.stride;
    for (const T* const end = x + length_; x < end; x += (radix - 1) * stride) {
      butterfly<inverse, radix>(x++, stride, [](const T& value, int /*p*/) { return value; });
      for (auto twiddle = stage.twiddles.begin(), last = stage.twiddles.end(); twiddle < last; twiddle += radix - 1) {
        butterfly<inverse, radix>(x++, stride, [&](const T& value, int p) {
          const float c = twiddle[p - 1].real(), s = twiddle[p - 1].imag();
          if constexpr (inverse) return T{c * value.re - s * value.im, c * value.im + s * value.re};
          return T{c * value.re + s * value.im, c * value.im - s * value.re};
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
    if constexpr (inverse) {
#pragma GCC unroll 8
      for (int p = 0; p < radix; ++p) x[p * stride] = p == 0 ? values[p] : turned(values[p], p);
    } else {
      store_reversed(values, x, stride);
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
    const T b = sine * (odd[1] + times_i(odd[1])), c = times_i(odd[2]), d = sine * (times_i(odd[3]) - odd[3]);
    return {even[0] + odd[0], even[1] + b, even[2] + c, even[3] + d,
            even[0] - odd[0], even[1] - b, even[2] - c, even[3] - d};
  }

  int length_;
  std::vector<Stage> stages_;
};

}  // namespace pulsemill::solver
