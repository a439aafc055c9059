#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// A column of a table, or a signal of a WFDB record.
struct Channel {
  std::string name;         ///< it may end in a unit
  std::string unit;         ///< if the file gives one apart from the name
  bool may_be_wave = true;  ///< false for times, counters and remarks
};

/// Whether one of these is a word of a name, with or without a number after it.
bool mentions(std::string_view name, std::initializer_list<std::string_view> words);

/// The channel that the options name, or else the only one that could be meant. Throws InputError.
std::size_t choose_channel(const std::vector<Channel>& channels, const WaveOptions& options, const std::string& file);

/// Decides whether the wave is a pressure or a PPG, and brings a pressure to mmHg and a flow to ml/s. Throws InputError
/// for an unknown unit.
void settle_signal(MeasuredWave& wave, const Channel& channel, const WaveOptions& options, const std::string& file,
                   Warnings& warnings);

}  // namespace pulsemill::measurements
