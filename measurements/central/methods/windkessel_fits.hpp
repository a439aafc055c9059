#pragma once

#include "measurements/central/patient/beat.hpp"
#include "measurements/central/patient/patient.hpp"
#include "solver/lumped/windkessel.hpp"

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

/// The Windkessel's periodic pressure on the samples of the flow.
inline Beat windkessel_beat(const solver::Windkessel& windkessel, const Beat& flow) {
  return {flow.period, solver::windkessel_pressure(windkessel, flow.samples, flow.period)};
}

/// The search that defines AC9 and Z6. Each round changes one of Z0, R_T − Z0, C_T and P_out by 1 %: whichever most
/// lowers the mean absolute error. It ends when a round gains under 0.1 %, which may be well short of the minimum.
solver::Windkessel search_windkessel(const Beat& pressure, const Beat& flow, const solver::Windkessel& start);

/// The Z0 and C_T of least squared error, for a beat that starts at the measured pressure. R_T and P_out are held.
/// The two waves must have the same samples.
solver::Windkessel fit_windkessel(const Beat& pressure, const Beat& flow, const solver::Windkessel& start);

}  // namespace pulsemill::measurements::central
