#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/signals/site_waves.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::analysis {

/// What can be stored at a site, in the order of a file's variables. Each needs its case in signals.cpp to compile.
enum class Signal : std::uint8_t {
  pressure,
  velocity,
  area,
  ppg,
  flow,
  centreline_velocity,
  wall_shear_stress,
  forward_pressure,
  backward_pressure,
  wave_intensity
};

/// Whether it needs a SiteWaves::medium.
inline bool is_derived(Signal signal) { return signal > Signal::flow; }

/// What the files of the Pulse Wave Database call a signal, and its unit.
struct PublishedName {
  std::string code, wfdb_units, mat_units;
};

/// All that the program knows of a signal.
struct SignalKind {
  /// Gives a site's samples in the stored unit. One that has to be worked out is left in `room`.
  using Source = std::span<const double> (*)(const SiteWaves& site, std::vector<double>& room);

  SignalKind(solver::Quantity stored, PublishedName exported, Source source)
      : quantity(std::move(stored)), published(std::move(exported)), samples(source) {}

  solver::Quantity quantity;
  PublishedName published;
  Source samples;
};

/// In the order of Signal.
const std::vector<SignalKind>& signal_kinds();
std::vector<std::string> signal_names(Signal last = Signal::wave_intensity);

inline const SignalKind& kind_of(Signal signal) { return signal_kinds()[static_cast<std::size_t>(signal)]; }
inline const solver::Quantity& describe(Signal signal) { return kind_of(signal).quantity; }

}  // namespace pulsemill::analysis
