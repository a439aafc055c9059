#pragma once

#include "io/text/node.hpp"
#include "population/body/recording.hpp"

namespace pulsemill::io {

/// Reads the `recording` section.
population::RecordingPlan read_recording(const Node& section);

}  // namespace pulsemill::io
