#pragma once

#include <cstddef>

#include "analysis/indices/columns.hpp"
#include "analysis/signals/site_waves.hpp"

namespace pulsemill::analysis {

/// The inlet's waves, and what they span.
struct Heart {
  const SiteWaves& inlet;
  double direction = 1;  ///< −1 if the inflow is negative in its segment
  double sample_rate = 1;
  double period = not_found;  ///< s
  const solver::HeartBeat* ventricle = nullptr;
};

/// The heart rate and cardiac output, from the mean flow and the period in SI. Also for a multi-beat simulation.
void add_heart_output(Columns& columns, double flow, double period);

/// The course of one beat's ejection.
void add_ejection(Columns& columns, const Heart& heart);

/// How far it has come at the fiducial points of the inlet's pressure.
void add_ejection_by_points(Columns& columns, const Heart& heart);

}  // namespace pulsemill::analysis
