#pragma once

#include <string>
#include <vector>

#include "measurements/waves/channels/track.hpp"

namespace pulsemill::measurements {

/// The channel that the options name, or else the only one that could be meant. Throws InputError, with a list of them.
std::size_t choose_channel(const std::vector<Channel>& channels, const WaveOptions& options, const std::string& file);

}  // namespace pulsemill::measurements
