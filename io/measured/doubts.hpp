#pragma once

#include <string>
#include <vector>

#include "analysis/measured/measured_wave.hpp"

namespace pulsemill::io {

/// "gap", "clipped" or "shape".
const char* flaw_name(analysis::Flaw flaw);

/// Each repair that was made, and each reason to doubt the result.
std::vector<std::string> measured_warnings(const analysis::MeasuredIndices& result, bool is_ppg, bool polarity_given);

}  // namespace pulsemill::io
