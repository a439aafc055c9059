#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"
#include "measurements/waves/formats/channel.hpp"

/// The beats and indices of someone's own recording: the work of `analyse`, as a command and in Python.
namespace pulsemill::measurements {

/// A recording that is already in memory.
struct Samples {
  std::string name;  ///< for messages
  Channel channel;
  std::vector<double> times;  ///< s; none if the options give a rate
  std::vector<double> values;
};

/// Those, or the path of a table or of a WFDB record, which either of its files or its bare name may stand for.
using WaveSource = std::variant<std::filesystem::path, Samples>;

struct Analysis {
  MeasuredWave wave;  ///< as it was analysed
  MeasuredIndices indices;
  Warnings warnings;
};

/// Throws InputError for bad options, a bad file and a wave with no beat.
Analysis analyse(const WaveSource& source, const WaveOptions& options);

/// Sets `is_inverted` from the word "auto", "upright" or "inverted". Throws InputError for another.
void set_polarity(WaveOptions& options, const std::string& word);

/// "gap", "clipped" or "shape".
const char* flaw_name(Flaw flaw);

// The steps of `analyse`, for a fit, which may read a wave in several ways.

/// What messages call it.
std::string name_of(const WaveSource& source);

/// Whether the path names a file or a record, of whatever contents.
bool is_recording_there(const std::filesystem::path& path);

/// What had to be assumed is added to `warnings`. Throws InputError.
MeasuredWave read_measured_wave(const WaveSource& source, const WaveOptions& options, Warnings& warnings);

/// Each repair that was made, and each reason to doubt the result.
Warnings measured_warnings(const MeasuredIndices& result, bool is_ppg, const WaveOptions& options);

}  // namespace pulsemill::measurements
