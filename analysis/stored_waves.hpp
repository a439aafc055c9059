#pragma once

#include <span>
#include <vector>

#include "analysis/beat/decimator.hpp"
#include "analysis/rates.hpp"
#include "analysis/site_waves.hpp"

namespace pulsemill::analysis {

/// Makes the signals that are stored, at their own rate. Keep one for many subjects.
class WaveStorer {
 public:
  /// `signal` is at the fine rate: a whole recording, or one beat. `out` starts at the same instant.
  void store(std::span<const double> signal, Signal kind, const Rates& rates, bool is_recording, std::span<float> out);

 private:
  Decimator decimator_;
  std::vector<double> slower_;
};

}  // namespace pulsemill::analysis
