#pragma once

#include <span>
#include <vector>

#include "measurements/waves/beats/beats.hpp"

/// Beats that come in a pattern, whose median would misstate the heart rate.
namespace pulsemill::measurements {

/// Finds each diastolic wave that is as tall as the systolic one, and joins it to its beat if it was cut off as
/// another. An intra-aortic balloon pump makes one, at the same time in every beat or in every second or third.
void join_augmentations(std::vector<BeatSpan>& beats, std::span<const double> coarse);

/// `beats` are those of each span, and `sample_rate` is theirs in true time, Hz.
Rhythm rhythm_of(const std::vector<std::vector<BeatSpan>>& beats, double sample_rate);

}  // namespace pulsemill::measurements
