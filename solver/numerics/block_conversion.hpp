#pragma once

#include <type_traits>

#include "solver/numerics/lanes.hpp"

/// Between the FloatBlocks in which spectra are kept, and the T in which a kernel works.
namespace pulsemill::solver {

/// The T whose jth block is `block(j)`.
template <class T>
T from_blocks(const auto& block) {
  if constexpr (std::is_same_v<T, WideBlock>) {
    const auto join = [](const Floats& a, const Floats& b) {
      return __builtin_shufflevector(a, b, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
    };
    const FloatBlock low = block(0), high = block(1);
    return {join(low.re, high.re), join(low.im, high.im)};
  } else if constexpr (std::is_same_v<T, Block>) {
    return widen(block(0));
  } else if constexpr (std::is_same_v<T, SplitBlock>) {
    const auto split = [](const Floats& x) {
      return SplitDoubles(SplitDoubles::Half{x[0], x[1], x[2], x[3]}, SplitDoubles::Half{x[4], x[5], x[6], x[7]});
    };
    const FloatBlock only = block(0);
    return {split(only.re), split(only.im)};
  } else {
    return block(0);
  }
}

/// The reverse: its jth block, in single precision.
inline FloatBlock block_of(const FloatBlock& a, int /*j*/) { return a; }
inline FloatBlock block_of(const Block& a, int /*j*/) {
  return {__builtin_convertvector(a.re, Floats), __builtin_convertvector(a.im, Floats)};
}
inline FloatBlock block_of(const SplitBlock& a, int /*j*/) {
  const auto join = [](const SplitDoubles& x) -> Floats {
    using Four = float __attribute__((vector_size(sizeof(Floats) / 2)));
    return __builtin_shufflevector(__builtin_convertvector(x.low, Four), __builtin_convertvector(x.high, Four), 0, 1, 2,
                                   3, 4, 5, 6, 7);
  };
  return {join(a.re), join(a.im)};
}
inline FloatBlock block_of(const WideBlock& a, int j) {
  const auto half = [j](const WideFloats& x) -> Floats {
    return j == 0 ? __builtin_shufflevector(x, x, 0, 1, 2, 3, 4, 5, 6, 7)
                  : __builtin_shufflevector(x, x, 8, 9, 10, 11, 12, 13, 14, 15);
  };
  return {half(a.re), half(a.im)};
}

}  // namespace pulsemill::solver
