#pragma once

#include <array>
#include <cstddef>
#include <utility>

namespace pulsemill::solver {
namespace shuffles {

// Processors shuffle fastest within groups of four floats, or whole groups; so a transpose is made of those two.

/// In each group, lanes 0 and 1 of a and b in turn (a₀ b₀ a₁ b₁), or else lanes 2 and 3.
template <std::size_t upper, class Real, std::size_t... lane>
Real zip_lanes(const Real& a, const Real& b, std::index_sequence<lane...> /*all*/) {
  return __builtin_shufflevector(a, b, (lane / 4 * 4 + 2 * upper + lane % 4 / 2 + lane % 2 * sizeof...(lane))...);
}

/// The even groups of a and then of b, or else the odd ones.
template <std::size_t odd, class Real, std::size_t... lane>
Real unzip_groups(const Real& a, const Real& b, std::index_sequence<lane...> /*all*/) {
  return __builtin_shufflevector(a, b, ((lane / 4 * 2 + odd) * 4 + lane % 4)...);
}

}  // namespace shuffles

/// Swaps rows and lanes. There must be as many of each: 8 or 16.
template <class Real, std::size_t width>
void transpose(std::array<Real, width>& rows) {
  using namespace shuffles;
  constexpr auto all = std::make_index_sequence<width>();
  std::array<Real, width> next;
#pragma GCC unroll 2
  for (int round = 0; round < 2; ++round) {  // each square of 4 by 4
#pragma GCC unroll 8
    for (std::size_t pair = 0; pair < width / 2; ++pair) {
      const std::size_t first = pair / 2 * 4 + pair % 2;
      next[2 * pair] = zip_lanes<0>(rows[first], rows[first + 2], all);
      next[2 * pair + 1] = zip_lanes<1>(rows[first], rows[first + 2], all);
    }
    rows = next;
  }
#pragma GCC unroll 2
  for (std::size_t groups = 2; groups <= width / 4; groups *= 2) {  // the squares among themselves
#pragma GCC unroll 8
    for (std::size_t pair = 0; pair < width / 2; ++pair) {
      const std::size_t first = pair / 4 * 8 + pair % 4;
      next[pair] = unzip_groups<0>(rows[first], rows[first + 4], all);
      next[pair + width / 2] = unzip_groups<1>(rows[first], rows[first + 4], all);
    }
    rows = next;
  }
}

}  // namespace pulsemill::solver
