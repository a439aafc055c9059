#pragma once

#include <cstddef>

#include "measurements/central/patient/beat.hpp"

namespace pulsemill::measurements::central {

/// The share of a beat before its peak in which the upstroke is sought. Flow's is shorter, to keep reverse flow out.
inline constexpr double flow_reach = 0.3, pressure_reach = 0.5;

/// Where the steepest 30 ms of the upstroke meet the level of the minimum before it, s after the first sample, within
/// half a period either way. NaN if the wave does not rise.
double foot_time(const Beat& wave, double reach);

/// How many samples later a measured flow must start to start at its foot. That is 0 if the foot is within 40 ms:
/// people and programs differ by nearly as much over where a foot is.
std::ptrdiff_t flow_shift(const Beat& flow);

/// The same for a pressure on the samples of that flow. It moves with the flow if its foot comes soon after the flow's.
std::ptrdiff_t pressure_shift(const Beat& pressure, std::ptrdiff_t shift_of_flow);

}  // namespace pulsemill::measurements::central
