#pragma once

#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

/// P = P_out + (P1 − P_out)·exp(−(t − t0)/τ).
struct Decay {
  double asymptote = unknown;      ///< P_out, Pa
  double time_constant = unknown;  ///< τ, s
};

/// The decay of least absolute error from the time `start` to the end of the beat. What `held` gives is not varied.
Decay fit_decay(const Beat& pressure, double start, Decay held);

/// A third of the way through diastole, by when the reflections have died down, s.
inline double late_diastole(double ejection_time, double period) {
  return ejection_time + (period - ejection_time) / 3;
}

}  // namespace pulsemill::measurements::central
