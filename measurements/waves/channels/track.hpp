#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// A column of a table, or a signal of a recorder's file.
struct Channel {
  std::string name;         ///< it may end in a unit
  std::string unit;         ///< if the file gives one apart from the name
  bool may_be_wave = true;  ///< false for times, counters and remarks
  std::string label;        ///< of a series in a long table, by which it may be chosen too
  std::string remark;       ///< why a column of numbers is no wave
};

/// The samples of one channel, in the file's own unit.
struct Track {
  Channel channel;
  std::size_t place = 0;       ///< among the file's channels, from 0
  std::vector<double> times;   ///< s
  std::vector<double> values;  ///< NaN where a sample is missing
  bool has_gain = true;        ///< or else the header's scale is a default
  std::string other_unit;      ///< into which it changes with no conversion, and where

  /// Brings the values from `first` on to the unit of the first ones. `where` is like "in the segment 'b'".
  void convert(std::size_t first, const std::string& unit, const std::string& where);
};

/// Gives the place of the channel to be read, from 0.
using ChooseChannel = std::function<std::size_t(const std::vector<Channel>&)>;

/// What the reader of any format is given. Each throws InputError for a bad file.
struct TrackRequest {
  std::string file;  ///< for messages
  const WaveOptions& options;
  Warnings& warnings;
  ChooseChannel choose;

  /// The chosen one of these, as yet without samples.
  [[nodiscard]] Track begin(const std::vector<Channel>& channels) const {
    const std::size_t place = choose(channels);
    return {channels[place], place};
  }

  void warn(const std::string& warning) const { warnings.push_back(file + ": " + warning); }
};

}  // namespace pulsemill::measurements
