#pragma once

#include <filesystem>
#include <string>
#include <variant>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"
#include "measurements/waves/channels/track.hpp"

/// The beats and indices of someone's own recording: the work of `analyse`, as a command and in Python.
namespace pulsemill::measurements {

/// A recording that is already in memory.
struct Samples {
  std::string name;  ///< for messages
  Channel channel;
  std::vector<double> times;  ///< s; none if the options give a rate
  std::vector<double> values;
};

/// Those, or the path of a file in any format that is read.
using WaveSource = std::variant<std::filesystem::path, Samples>;

/// What to make of a pressure whose own scale means nothing, such as a tonometer's.
struct Calibration {
  bool is_uncalibrated = false;     ///< no index in mmHg is given
  std::optional<std::string> cuff;  ///< "SBP/DBP" or "SBP/DBP/MBP" in mmHg, to which the wave is scaled
};

struct Analysis {
  MeasuredWave wave;  ///< as it was analysed
  MeasuredIndices indices;
  Warnings warnings;
  bool is_scaled_to_cuff = false;

  /// Where the scale of its pressures comes from, for the outputs.
  [[nodiscard]] const char* calibration() const {
    return is_scaled_to_cuff ? "cuff" : wave.is_in_mmhg ? "file" : "none";
  }
  [[nodiscard]] bool is_uncalibrated_pressure() const { return !wave.is_ppg && !wave.is_in_mmhg; }
};

/// Throws InputError for bad options, a bad file and a wave with no beat.
Analysis analyse(const WaveSource& source, WaveOptions options, const Calibration& calibration = {});

/// Sets `is_inverted` from the word "auto", "upright" or "inverted". Throws InputError for another.
void set_polarity(WaveOptions& options, const std::string& word);

/// "column 2, 'ABP', in mmHg".
std::string describe(const WaveOrigin& source);

// The steps of `analyse`, for a fit, which may read a wave in several ways.

/// What messages call it.
std::string name_of(const WaveSource& source);

/// What had to be assumed is added to `warnings`. Without `choose`, the options choose the channel. Throws InputError.
MeasuredWave read_measured_wave(const WaveSource& source, const WaveOptions& options, Warnings& warnings,
                                const ChooseChannel& choose = {});

}  // namespace pulsemill::measurements
