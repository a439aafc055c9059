#pragma once

#include <istream>
#include <string_view>

#include "measurements/waves/channels/track.hpp"

/// The European Data Format (Kemp et al. 1992), EDF+ (Kemp and Olivan 2003), and BioSemi's BDF of 24 bits.
namespace pulsemill::measurements {

/// By the first 256 bytes.
bool is_edf(std::string_view bytes);

Track read_edf(std::istream& stream, const TrackRequest& request);

}  // namespace pulsemill::measurements
