#pragma once

#include <span>
#include <vector>

#include "measurements/waves/beats/measured_wave.hpp"

/// What a recording is like as a whole. Each is a median over windows, so that an artefact does not sway it.
namespace pulsemill::measurements {

struct NoiseLevel {
  double range = 0;    ///< within 3 s
  double noise = 0;    ///< its standard deviation, rounding included
  double quantum = 0;  ///< the step to which the samples were rounded, or 0
};

/// The smallest step, if the other small ones are its multiples; or 0.
double quantum_of(std::span<const double> x);

NoiseLevel noise_level_of(const MeasuredWave& wave);

/// As Rates::time_scale_of, from the period at which the wave repeats, if that is shorter than any human beat.
int time_scale_of(const MeasuredWave& wave);

/// A pulse rises faster than it falls, and has narrow peaks and wide troughs. Each span is at the coarse rate.
bool looks_inverted(const std::vector<std::vector<double>>& spans);

}  // namespace pulsemill::measurements
