#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace pulsemill::analysis {

inline constexpr double shortest_beat = 0.25;  ///< s
inline constexpr double longest_beat = 3;      ///< s

/// The samples of one beat, from its foot to just before the next.
struct BeatSpan {
  std::size_t first = 0;
  std::size_t count = 0;
};

/// The whole beats of a pressure or a PPG, in order. A signal with one upstroke and level ends is one beat, wherever
/// it starts. A part of a beat at either end is left out.
std::vector<BeatSpan> find_beats(std::span<const double> x, double sample_rate);

}  // namespace pulsemill::analysis
