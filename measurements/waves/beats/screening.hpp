#pragma once

#include <span>
#include <vector>

#include "measurements/waves/beats/beats.hpp"

/// Finds the beats that are not to be trusted.
namespace pulsemill::measurements {

struct Clipping {
  std::vector<TimeSpan> peaks, troughs;
  double peak_level = 0;  ///< the median
};

/// The extrema that are clipped: flatter than rounding to `quantum` could make them.
Clipping find_clipping(const MeasuredWave& wave, double quantum, int time_scale);

/// Marks the beats that have no flaw yet, and that touch a gap or a clipped extremum. The spans must be in order.
void mark_spoilt(std::vector<BeatSpan>& beats, const GapFreeSpan& span, const std::vector<TimeSpan>& gaps,
                 const Clipping& clipping);

/// Gives the beats their heights. Marks those whose shape or size is unlike that of their neighbours, and those among
/// beats that are all unlike.
void mark_misshapen(std::vector<BeatSpan>& beats, std::span<const double> coarse);

/// For a recording that is mostly noise, in which chance makes false beats and the true ones are outvoted. If any run
/// of beats is very like itself, such runs alone are kept. `beats` and `coarse` are those of each span.
void sift_from_noise(std::vector<std::vector<BeatSpan>>& beats, const std::vector<std::vector<double>>& coarse);

}  // namespace pulsemill::measurements
