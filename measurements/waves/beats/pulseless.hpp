#pragma once

#include <vector>

#include "measurements/waves/beats/beats.hpp"

/// The parts of a recording in which the sensor saw no pulse: it was off, or its line was blocked, open or flushed.
namespace pulsemill::measurements {

inline constexpr double least_arterial_pulse = 10;  ///< mmHg; assumed, and below that of a newborn or of shock

/// Marks runs of beats that are only a ripple beside the recording's strongest run, and returns the height of that.
/// `beats` are those of each span.
double mark_ripples(std::vector<std::vector<BeatSpan>>& beats, const MeasuredWave& wave);

/// Adds the long stretches of a span that hold nothing like a beat.
void add_pulseless(const GapFreeSpan& span, const std::vector<BeatSpan>& beats, std::vector<TimeSpan>& stretches);

/// The samples of these beats alone.
MeasuredWave samples_of(const std::vector<MeasuredBeat>& beats, const MeasuredWave& wave);

}  // namespace pulsemill::measurements
