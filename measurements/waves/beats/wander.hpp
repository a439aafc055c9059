#pragma once

#include <vector>

#include "measurements/waves/beats/baseline.hpp"
#include "measurements/waves/beats/beats.hpp"

namespace pulsemill::measurements {

/// The baseline through the feet of a PPG's beats. Unlike a high-pass filter, taking it out leaves their shapes alone.
class Wander {
 public:
  Wander(const std::vector<BeatSpan>& beats, const GapFreeSpan& span, double cutoff);

  /// From the samples of that beat. With less wander than a hundredth of its height, they are left exactly as they are.
  void remove(std::size_t beat, std::vector<double>& x) const;

 private:
  std::vector<Baseline::Knot> knots_;
  std::vector<std::size_t> knot_of_;  // each beat's foot
  Baseline baseline_;
};

}  // namespace pulsemill::measurements
