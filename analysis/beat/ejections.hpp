#pragma once

#include <optional>
#include <span>

namespace pulsemill::analysis {

/// How often the flow rises from under a fifth of its peak to over three fifths, going once round its period. Both are
/// measured from `floor`.
int count_ejections(std::span<const double> flow, double floor = 0);

/// Where a pulse's foot and its steepest rise must lie, in samples.
struct UpstrokeWindow {
  double start = 0;
  double length = 0;        ///< 0 if nothing is known
  bool is_causal = false;   ///< whether the pulse cannot have arrived before `start`
  bool takes_kink = false;  ///< whether a kink low in the upstroke may stay the foot
};

/// The stretch round the peak of a beat's inflow in which that is above its mean, in samples. It ends before the notch.
struct Ejection {
  double start = 0;
  double length = 0;           ///< 0 if the flow has no pulse, or several
  std::optional<double> foot;  ///< at which the flow begins to rise, if a diastole comes before that

  /// At a site that the pulse should reach in this many samples. That estimate is for the reference pressure, and may
  /// be up to twice too long.
  [[nodiscard]] UpstrokeWindow upstroke_after(double travel) const;
};

/// `direction` is −1 if the inflow is negative in these samples.
Ejection find_ejection(std::span<const double> flow, double direction = 1);

}  // namespace pulsemill::analysis
