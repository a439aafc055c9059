#pragma once

#include <cstddef>

#include "measurements/central/patient/beat.hpp"

namespace pulsemill::measurements::central {

/// Estimate minus reference, Pa.
struct PressureError {
  double diastolic = 0;
  double systolic = 0;
  double rms = 0;  ///< over the beat, with divisor N − 1 as in the paper
};

PressureError score(const Beat& estimate, const Beat& reference);

/// The running mean and standard deviation (Welford's update). Values that are not finite are left out.
class Tally {
 public:
  void add(double value);

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] double mean() const;       ///< NaN without values
  [[nodiscard]] double deviation() const;  ///< with divisor n − 1; NaN for fewer than two values

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

struct ErrorTally {
  Tally diastolic, systolic, rms;

  void add(const PressureError& error);
};

}  // namespace pulsemill::measurements::central
