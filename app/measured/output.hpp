#pragma once

#include <ostream>
#include <string>
#include <vector>

#include "analysis/measured/measured_wave.hpp"

/// What `analyse` says of a recording.
namespace pulsemill::app {

/// "gap", "clipped" or "shape".
const char* flaw_name(analysis::Flaw flaw);

/// Each repair that was made, and each reason to doubt the result.
std::vector<std::string> measured_warnings(const analysis::MeasuredIndices& result, bool is_ppg, bool polarity_given);

/// "PPG, median of 71 beats (98 % of the recording), not filtered".
std::string measured_summary(const analysis::MeasuredIndices& result, bool is_ppg);

void print_measured_table(std::ostream& out, const analysis::MeasuredIndices& result, bool is_ppg);
void print_measured_json(std::ostream& out, const analysis::MeasuredIndices& result, bool is_ppg);

}  // namespace pulsemill::app
