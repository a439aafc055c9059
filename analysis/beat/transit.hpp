#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

namespace pulsemill::analysis {

enum class TransitRule : std::uint8_t {
  exact,
  published,  ///< one sample longer, as in the Pulse Wave Database
};

/// The steepest least-squares line through 30 ms of an upstroke, and the level from which the upstroke starts.
struct Upstroke {
  double time = 0;   ///< of the line's middle, s after the first sample; negative if it wraps round
  double value = 0;  ///< of the line there
  double slope = 0;  ///< per s
  double base = 0;   ///< the mean of the lowest sample and its neighbours

  /// When the line is at this level, s. NaN unless it rises.
  [[nodiscard]] double time_at(double level) const;

  /// The foot by intersecting tangents (Gaddum et al. 2013), s.
  [[nodiscard]] double foot() const { return time_at(base); }
};

/// Searches the share `reach` of a periodic beat that comes before its highest sample.
/// The beat has no repeated end sample. One too short for the line gives NaN.
Upstroke find_upstroke(std::span<const double> beat, double sample_rate, double reach = 0.5);

/// The foot-to-foot delay, s, of two periodic beats, `second` starting `lag` samples after `first`.
/// On the clock of `first`, each is detrended so that its ends are level. The delay is negative if the second foot
/// comes first, and NaN if the lengths differ by more than 2. If both start at their feet and their ejection lasts so
/// many samples, neither search takes in a notch.
double transit_time(std::span<const double> first, std::span<const double> second, std::ptrdiff_t lag,
                    double sample_rate, TransitRule rule = TransitRule::exact, double reach = 0.5, double ejection = 0);

}  // namespace pulsemill::analysis
