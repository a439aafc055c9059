#pragma once

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// "gap", "clipped", "shape" or "no_pulse".
const char* flaw_name(Flaw flaw);

/// For the beats of a result, which have a flaw only if all do. Throws InputError.
void require_no_flaw(Flaw flaw);

/// Each repair that was made, and each reason to doubt the result.
Warnings measured_warnings(const MeasuredIndices& result, const MeasuredWave& wave, const WaveOptions& options);

}  // namespace pulsemill::measurements
