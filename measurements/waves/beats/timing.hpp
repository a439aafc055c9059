#pragma once

#include <cstddef>

#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// Spaces samples evenly between gaps if they were stamped on arrival, in bunches, and returns whether they were.
/// Times that are truly uneven are known by giving the smoother wave, and are kept.
bool even_out_times(MeasuredWave& wave);

/// Removes the missing samples, and any that are no later than the one before. Returns how many were missing between
/// the first sample and the last.
std::size_t drop_missing(MeasuredWave& wave);

/// The median time from one sample to the next, s.
double usual_step(const MeasuredWave& wave);

}  // namespace pulsemill::measurements
