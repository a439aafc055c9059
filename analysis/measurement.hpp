#pragma once

#include <cstddef>
#include <vector>

#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

/// What is stored for one subject, in the units of its analyser's quantities. NaN is a value that was not found.
struct Measurement {
  std::size_t samples = 0;             ///< of each signal
  std::vector<float> signals;          ///< [signal][site][sample]
  std::vector<float> ventricle;        ///< [signal][sample], from the start of contraction
  std::vector<double> site_values;     ///< [quantity][site]
  std::vector<double> subject_values;  ///< [quantity]
  std::vector<double> beat_values;     ///< of a recording: [quantity][site][beat]
  solver::Diagnostics diagnostics;     ///< of a repeating beat
};

}  // namespace pulsemill::analysis
