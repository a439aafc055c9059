#pragma once

#include <vector>

#include "measurements/waves/beats/beats.hpp"

/// The parts of a recording in which the sensor saw no pulse: it was off, or its line was blocked, open or flushed.
namespace pulsemill::measurements {

/// Marks runs of beats that are only a ripple beside the recording's strongest run. `beats` are those of each span.
void mark_ripples(std::vector<std::vector<BeatSpan>>& beats, const MeasuredWave& wave);

/// Adds the long stretches of a span that hold nothing like a beat.
void add_pulseless(const GapFreeSpan& span, const std::vector<BeatSpan>& beats, std::vector<TimeSpan>& stretches);

/// The samples of these beats alone.
MeasuredWave samples_of(const std::vector<MeasuredBeat>& beats, const MeasuredWave& wave);

}  // namespace pulsemill::measurements
