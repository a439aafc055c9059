#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "measurements/waves/beats/gap_free_span.hpp"
#include "measurements/waves/beats/upstrokes.hpp"

namespace pulsemill::measurements {

inline constexpr double shortest_beat = 0.2;  ///< s
inline constexpr double longest_beat = 3;     ///< s

/// The samples of one beat at the fine rate, from its foot to just before the next.
struct BeatSpan {
  std::size_t first = 0;
  std::size_t count = 0;
  double upstroke = 0;  ///< as BeatRise::time
  bool has_second_pulse = false;
  Flaw flaw = Flaw::none;
  std::size_t systole = 0;  ///< the samples before a balloon pump's wave; 0 if there is none
  double likeness = 0;      ///< its correlation with the beats nearby
  double height = 0;        ///< above the chord between its ends

  /// Whether it is a heartbeat, even if a gap or clipping spoils it.
  [[nodiscard]] bool is_pulse() const { return flaw != Flaw::shape && flaw != Flaw::no_pulse; }
};

/// A beat's samples at the coarse rate.
std::vector<double> coarse_samples(const BeatSpan& beat, std::span<const double> coarse);

/// Whether the span is one beat from end to end, which then need not start at its foot.
inline bool is_lone_beat(const std::vector<BeatSpan>& beats, const GapFreeSpan& span) {
  return beats.size() == 1 && beats[0].count == span.size();
}

/// The whole beats of a span, in order. Its feet are found in the samples as filtered at `cutoff`.
/// A span with one upstroke and level ends is one beat, wherever it starts. Part of a beat at either end is left
/// out.
std::vector<BeatSpan> find_beats(const GapFreeSpan& span, std::span<const double> coarse,
                                 const std::vector<BeatRise>& upstrokes, double cutoff);

/// A span that is said to be one beat: all of it, unless it is too long or too short, or its ends are far from
/// level.
std::vector<BeatSpan> whole_as_beat(const GapFreeSpan& span);

}  // namespace pulsemill::measurements
