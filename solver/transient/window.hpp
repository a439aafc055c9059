#pragma once

#include "solver/stepping/beat_sequence.hpp"

namespace pulsemill::solver {

/// A stretch of a recording, made into one long period. Times are on the recording's clock, s.
struct Window {
  double start = 0;
  double end = 0;
  double closing = 0;  ///< the length of a made-up spell after the end, which leads round to the start
};

/// What drives the recording from the window's start to its end, and then the closing spell. In that, each wave passes
/// smoothly to what came before the start. A lone prescribed inflow also gets a stroke that leaves a Windkessel of this
/// time constant as full at the start as the real past would. The sequence must outlive the result.
Inflow inflow_of(const Window& window, const BeatSequence& sequence, double time_constant);

}  // namespace pulsemill::solver
