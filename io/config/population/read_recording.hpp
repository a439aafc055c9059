#pragma once

#include "base/yaml/config_node.hpp"
#include "population/body/recording.hpp"

namespace pulsemill::io {

/// Reads the `recording` section.
population::RecordingPlan read_recording(const ConfigNode& section);

}  // namespace pulsemill::io
