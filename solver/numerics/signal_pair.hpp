#pragma once

#include <cstring>

#include "solver/numerics/fourier.hpp"

/// Two real signals a and b share one complex transform, as a + ib. Its spectrum is A + iB at harmonic k, and
/// conj(A) + i·conj(B) at length − k. A signal's harmonics are those of x(t) = X₀ + 2·Re Σ X_k·exp(ikωt).
namespace pulsemill::solver {

struct BlockPair {
  FloatBlock a, b;
};

inline FloatBlock load_block(const std::complex<float>* from) {
  Floats low, high;
  std::memcpy(&low, from, sizeof low);
  std::memcpy(&high, from + lanes / 2, sizeof high);
  return {__builtin_shufflevector(low, high, 0, 2, 4, 6, 8, 10, 12, 14),
          __builtin_shufflevector(low, high, 1, 3, 5, 7, 9, 11, 13, 15)};
}

inline void store_block(std::complex<float>* to, const FloatBlock& block) {
  const Floats low = __builtin_shufflevector(block.re, block.im, 0, 8, 1, 9, 2, 10, 3, 11);
  const Floats high = __builtin_shufflevector(block.re, block.im, 4, 12, 5, 13, 6, 14, 7, 15);
  std::memcpy(static_cast<void*>(to), &low, sizeof low);
  std::memcpy(static_cast<void*>(to + lanes / 2), &high, sizeof high);
}

inline FloatBlock mirrored_conjugate(const FloatBlock& x) {
  return {__builtin_shufflevector(x.re, x.re, 7, 6, 5, 4, 3, 2, 1, 0),
          -__builtin_shufflevector(x.im, x.im, 7, 6, 5, 4, 3, 2, 1, 0)};
}

/// Fills `samples()` with a + ib, where `harmonics(block)` gives the BlockPair of each of the length/16 blocks.
inline void pair_to_samples(Fourier& fourier, const auto& harmonics) {
  const int length = fourier.length();
  std::complex<float>* const spectrum = fourier.spectrum();
  for (int k = 0; k < length / 2; k += lanes) {
    const BlockPair pair = harmonics(k / lanes);
    store_block(spectrum + k, pair.a + times_i(pair.b));
    store_block(spectrum + length - k - (lanes - 1), mirrored_conjugate(pair.a - times_i(pair.b)));
  }
  spectrum[length / 2] = 0;
  fourier.to_samples();
}

/// The reverse: calls `take(block, BlockPair)` with the harmonics of the a + ib in `samples()`.
inline void pair_from_samples(Fourier& fourier, const auto& take) {
  const int length = fourier.length();
  std::complex<float>* const spectrum = fourier.spectrum();
  fourier.to_spectrum();
  spectrum[length] = spectrum[0];
  const float scale = 0.5F / length;
  for (int k = 0; k < length / 2; k += lanes) {
    const FloatBlock up = load_block(spectrum + k);
    const FloatBlock down = mirrored_conjugate(load_block(spectrum + length - k - (lanes - 1)));
    take(k / lanes, BlockPair{scale * (up + down), scale * times_i(down - up)});
  }
}

}  // namespace pulsemill::solver
