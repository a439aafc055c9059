#pragma once

#include <ostream>
#include <string>

#include "measurements/waves/analyse.hpp"

/// What `analyse` says of a recording.
namespace pulsemill::app {

/// "PPG, median of 71 beats (98 % of the recording), not filtered".
std::string measured_summary(const measurements::MeasuredIndices& result, bool is_ppg);

void print_measured_table(std::ostream& out, const measurements::MeasuredIndices& result, bool is_ppg);
void print_measured_json(std::ostream& out, const measurements::MeasuredIndices& result, bool is_ppg);

}  // namespace pulsemill::app
