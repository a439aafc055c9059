#pragma once

#include <span>

#include "analysis/beat/summary.hpp"

/// The foot and the peak of a PPG's pulse. Times are in samples, and lie between them by a parabola.
namespace pulsemill::analysis {

inline constexpr double latest_ppg_rise = 0.25;  ///< of the period, after the pressure's foot

struct PpgBeat {
  double foot = not_found;  ///< the lowest point before its steepest rise
  double peak = not_found;  ///< the highest after that
};

/// The pulse that follows a foot of the pressure at `onset`, and lasts until about `next_onset`, which may lie beyond
/// the samples. A point that is at their edge is not found.
PpgBeat ppg_beat_at(std::span<const double> ppg, double onset, double next_onset, double period);

/// The foot of a periodic beat that starts near it. It is below 0 if it comes before that start.
double periodic_foot(std::span<const double> beat);

/// The same for a beat whose first sample is its foot, to the nearest one.
double foot_at_start(std::span<const double> beat);

}  // namespace pulsemill::analysis
