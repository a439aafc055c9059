#pragma once

#include <cstdint>
#include <functional>
#include <istream>
#include <span>
#include <string>

namespace pulsemill::measurements {

/// Gives `take` the samples of one channel of a FLAC stream, a block at a time. Returns false if the stream is damaged,
/// and then stops there. Throws InputError if it is no such stream of so many channels.
bool decode_flac(std::istream& stream, const std::string& file, std::size_t channel, std::size_t channels,
                 const std::function<void(std::span<const std::int32_t>)>& take);

}  // namespace pulsemill::measurements
