#pragma once

#include <span>
#include <vector>

#include "analysis/beat/summary.hpp"
#include "solver/model/protocol.hpp"

namespace pulsemill::analysis {

/// One beat of a multi-beat simulation at one site. What it lacks, or what lies beyond the end, is NaN.
struct BeatLabel {
  double onset = not_found;      ///< the foot of its upstroke, s from the start of the simulation
  double systolic = not_found;   ///< the highest pressure before the next beat
  double diastolic = not_found;  ///< the lowest between the previous beat's highest and its own
};

/// The subject's own periodic beat at the site, which says where to look for the others. s.
struct UsualBeat {
  double period = 0;
  double onset = not_found;  ///< after the start of its inflow; NaN if it has no periodic beat
};

/// A label for each of the protocol's beats, from a site's pressure at this rate.
std::vector<BeatLabel> label_beats(std::span<const double> pressure, double rate, const solver::Protocol& protocol,
                                   const UsualBeat& usual);

}  // namespace pulsemill::analysis
