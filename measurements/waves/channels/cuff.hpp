#pragma once

#include <optional>
#include <string>

namespace pulsemill::measurements {

/// mmHg.
struct CuffReading {
  double systolic = 0, diastolic = 0;
  std::optional<double> mean;
};

/// From "120/80" or "120/80/93"; nothing for other text. The caller judges the numbers.
std::optional<CuffReading> parse_cuff(const std::string& text);

}  // namespace pulsemill::measurements
