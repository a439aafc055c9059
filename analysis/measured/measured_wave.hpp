#pragma once

#include <optional>
#include <vector>

#include "solver/model/quantity.hpp"

namespace pulsemill::analysis {

/// Someone's own recording of one beat or more.
struct MeasuredWave {
  bool is_ppg = false;
  std::vector<double> times;   ///< s, rising
  std::vector<double> values;  ///< mmHg, or a PPG in any unit
};

struct MeasuredBeat {
  double start = 0;  ///< on the recording's clock, s
  std::vector<double> values;
};

struct MeasuredIndices {
  std::vector<solver::Quantity> quantities;  ///< under the names that a database has for a site
  std::vector<MeasuredBeat> beats;
  std::vector<double> medians;
  std::size_t beats_with_points = 0;
  double low_pass = 0;  ///< the cutoff that was used, Hz; 0 for none
};

/// Resamples the wave to 500 Hz, cuts it into beats and analyses each as a simulated one is. `height` is the body's, m.
/// Without a `cutoff`, Hz, a wave is filtered only if it is noisy or its points are otherwise missing.
/// Throws std::invalid_argument if it holds no whole beat.
MeasuredIndices analyse_measured(const MeasuredWave& wave, double height, std::optional<double> cutoff);

}  // namespace pulsemill::analysis
