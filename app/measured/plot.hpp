#pragma once

#include <filesystem>
#include <string>

#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::app {

/// "png", "svg" or "pdf", by the ending of the name; "png" if it has none. Throws std::invalid_argument for another.
std::string picture_format(const std::filesystem::path& file);

/// The bytes of a picture of the recording with its beats, and of the median beat with its points.
std::string draw_recording(const measurements::MeasuredWave& wave, const measurements::MeasuredIndices& result,
                           const std::string& name, const std::string& format);

}  // namespace pulsemill::app
