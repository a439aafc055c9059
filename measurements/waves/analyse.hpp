#pragma once

#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "measurements/waves/beats/measured_wave.hpp"

namespace pulsemill::measurements {

/// "gap", "clipped" or "shape".
const char* flaw_name(Flaw flaw);

/// Each repair that was made, and each reason to doubt the result.
std::vector<std::string> measured_warnings(const MeasuredIndices& result, bool is_ppg, bool polarity_given);

}  // namespace pulsemill::measurements
