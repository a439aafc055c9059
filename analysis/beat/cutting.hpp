#pragma once

#include <cstddef>
#include <span>

#include "analysis/beat/ejections.hpp"

namespace pulsemill::analysis {

/// Fills `out` from a periodic signal, starting at sample `first`, which may lie outside it.
void copy_around(std::span<const double> periodic, std::ptrdiff_t first, std::span<double> out);

/// Adds a straight line that is 0 at the first sample and `rise` at the last.
void add_ramp(std::span<double> x, double rise);

/// The sample at which a periodic beat, which starts at about its foot, has its `lowest` value. But if its ejection
/// lasts so many samples and that is at the notch, it is the onset of the upstroke.
std::size_t foot_minimum(std::span<const double> beat, double lowest, double ejection);

/// Walks back from the step that ends at sample `steepest`, while the steps are above the share `flat` of that one, and
/// no further than sample `earliest`. On a rising baseline this finds the foot, which the lowest sample is not.
inline std::size_t start_of_rise(std::span<const double> x, std::size_t steepest, double flat, std::size_t earliest) {
  std::size_t start = steepest - 1;
  while (start > earliest && x[start] - x[start - 1] > flat * (x[steepest] - x[steepest - 1])) --start;
  return start;
}

/// The samples that `smoothed_rise` needs after and before its own.
inline constexpr std::size_t rise_ahead = 2, rise_behind = 3;

/// Five times the backward difference of the centred 5-sample mean, in which all but two samples cancel.
inline double smoothed_rise(std::span<const double> x, std::size_t n) { return x[n + rise_ahead] - x[n - rise_behind]; }

/// The onset of the upstroke that is steepest at sample `steepest` and rises to `peak` (Charlton et al. 2019).
/// With g the smoothed rise, it is the latest of: the last minimum of x; the last change of g from
/// falling to rising; and the last minimum of g in the lowest fifth of the upstroke.
/// Sample `steepest` needs two samples after it. Without an onset the result is 0.
std::size_t onset_before(std::span<const double> x, std::size_t steepest, double peak);

/// The sample, below `beat_samples`, at which a beat starts in a pressure of one or two periods. Its upstroke is the
/// steepest rise on the way from the lowest sample to the highest: the rebound after the notch may be steeper still.
/// But that rebound may also start from the lowest sample, or end in the highest. So if the onset is not where the
/// `upstroke` must be, and the pressure does rise there, it is that of the steepest rise there. A rise in late
/// diastole may lead the search back to before the pulse can have arrived; the foot is then found by tangents. A kink
/// low in the upstroke may stop the search early; the foot is then the minimum before it.
std::size_t find_onset(std::span<const double> pressure, std::size_t beat_samples, UpstrokeWindow upstroke = {});

}  // namespace pulsemill::analysis
