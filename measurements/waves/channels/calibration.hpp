#pragma once

#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// Decides whether the track is a pressure or a PPG, and brings a pressure to mmHg and a flow to ml/s. Throws
/// InputError for an unknown unit.
MeasuredWave wave_of(Track track, const TrackRequest& request);

}  // namespace pulsemill::measurements
