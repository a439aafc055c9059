#pragma once

#include "solver/model/network.hpp"

namespace pulsemill::population {

/// A point of the ejection's shape.
struct EjectionKnot {
  double time = 0;  ///< share of the ejection time
  double flow = 0;  ///< share of the peak flow
};

/// The inflow of the 0-D dataset of Mariscal-Harana et al. (2021): three quartics, then no flow.
struct EjectionLaw {
  /// E = duration + per_volume·(SV − stroke_volume) + per_rate·(HR − heart_rate)
  double duration = 0;       ///< s
  double stroke_volume = 0;  ///< m³
  double heart_rate = 0;     ///< 1/s
  double per_volume = 0;     ///< s/m³
  double per_rate = 0;       ///< s²

  EjectionKnot rise;     ///< the inflection of the upstroke
  double peak_time = 0;  ///< share of E
  EjectionKnot fall;     ///< the inflection of the downstroke
  double join_time = 0;  ///< share of E at which the last quartic takes over
  EjectionKnot trough;   ///< the strongest reverse flow

  double time_step = 0;  ///< s; the period, E and the knots are rounded to it
};

/// E, reverse flow included, s. The stroke volume is in m³ and the heart rate in 1/s.
double ejection_time(const EjectionLaw& law, double stroke_volume, double heart_rate);

/// Throws solver::SubjectFailure if the ejection does not fit in the beat, or has no room for its knots.
solver::Inflow quartic_inflow(const EjectionLaw& law, double stroke_volume, double heart_rate);

}  // namespace pulsemill::population
