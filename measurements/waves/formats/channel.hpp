#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// What the user says of a recording, where its file does not say it.
struct WaveHints {
  std::string column;          ///< a name, or a number from 1
  std::string signal;          ///< "pressure", "ppg" or "flow"
  std::string unit;            ///< of a pressure or a flow
  std::optional<double> rate;  ///< Hz, in place of the file's times
  std::string likely_column;  ///< such as radial_pressure: without `column`, one of another artery or signal is refused
  bool is_shape_only = false;               ///< its unit and its level do not matter
  std::function<void()> meanwhile = [] {};  ///< called often while a long file is read; it may throw to stop that
};

/// A column of a table, or a signal of a WFDB record.
struct Channel {
  std::string name;         ///< it may end in a unit
  std::string unit;         ///< if the file gives one apart from the name
  bool may_be_wave = true;  ///< false for times, counters and remarks
};

/// Whether one of these is a word of a name, with or without a number after it.
bool mentions(std::string_view name, std::initializer_list<std::string_view> words);

/// The channel that the hints name, or else the only one that could be meant. Throws InputError.
std::size_t choose_channel(const std::vector<Channel>& channels, const WaveHints& hints, const std::string& file);

/// Decides whether the wave is a pressure or a PPG, and brings a pressure to mmHg and a flow to ml/s. Throws InputError
/// for an unknown unit.
void settle_signal(MeasuredWave& wave, const Channel& channel, const WaveHints& hints, const std::string& file,
                   Warnings& warnings);

}  // namespace pulsemill::measurements
