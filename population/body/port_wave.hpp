#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::population {

/// The times at which a beat's four phases begin (rise, fall, reverse flow, diastole), and its period, s.
using PhaseStarts = std::array<double, 5>;
inline constexpr std::size_t reverse_phase = 2;

/// The phase that a time lies in, and the fraction of it that has passed.
std::pair<std::size_t, double> phase_at(const PhaseStarts& starts, double time);

/// How the first inlet's beat has changed from the one for which the waves were given.
struct BeatChange {
  PhaseStarts from, to;
  double strength = 1;  ///< the factor on its net volume
  double gain = 1;      ///< the factor on its forward flow

  // Its reverse flow, m³/s, as multiples of `reverse`, a function of the fraction of that phase with this mean.
  std::function<double(double)> reverse;
  double reverse_mean = 0;
  double reverse_before = 0, reverse_after = 0;
};

/// A flow or a pressure that is prescribed at a further end of the network.
///
/// Each of its phases is stretched as the first inlet's is. A pressure's pulse is multiplied by the strength. A flow q
/// becomes
///
///     gain·q + α·(the first inlet's reverse flow, beyond what the gain makes of it) + λ·|q|
///
/// where α is this wave's own reverse volume over the first inlet's, and λ brings the volume of the beat to the
/// strength times what it was. So a wave in proportion to the first stays so, with λ = 0; one that never reverses is
/// only scaled.
class PortWave {
 public:
  enum class Kind : std::uint8_t { flow, pressure, constant };

  PortWave(solver::Inflow wave, Kind kind);

  /// Stretched evenly to this period, and otherwise as it was given.
  [[nodiscard]] std::function<double(double)> stretched(double period) const;
  [[nodiscard]] std::function<double(double)> following(const BeatChange& change) const;

 private:
  /// Of q, of |q|, and of the part of q that runs against its net volume.
  using Means = std::array<double, 3>;

  [[nodiscard]] Means means_between(double first, double last) const;

  std::shared_ptr<const solver::Inflow> wave_;
  Kind kind_;
  double direction_ = 1;
  std::vector<Means> integrals_;  // from the start to even fractions of the period, over the fraction
};

/// The number of intervals in which a given wave is integrated.
inline constexpr std::size_t wave_intervals = 1 << 14;

}  // namespace pulsemill::population
