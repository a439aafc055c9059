#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "analysis/indices/columns.hpp"
#include "measurements/waves/beats/beats.hpp"

namespace pulsemill::measurements {

/// How the beats of one recording are to be read.
struct BeatReading {
  bool is_ppg = false;
  double height = 0;  ///< of the body, m
  int time_scale = 1;
  bool starts_at_foot = true;  ///< a lone beat need not
  bool may_drift = true;
};

/// What the rules for fiducial points made of a beat.
enum class Found : std::uint8_t { nothing, impossible_points, points };

inline constexpr std::size_t heart_rate_column = 0;  ///< among those of `add_beat`

/// Adds the indices of one beat at the fine rate. Those that its flaw spoils, or that could not be true, are NaN. A
/// sound beat without fiducial points still has its peak.
Found add_beat(analysis::Columns& columns, std::vector<double> beat, const BeatSpan& span, const BeatReading& reading);

/// Of beats at the fine rate, of which there must be one at least.
MedianBeat median_beat_of(std::vector<std::vector<double>> beats, const BeatReading& reading, bool with_points);

}  // namespace pulsemill::measurements
