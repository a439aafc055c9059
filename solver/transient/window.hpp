#pragma once

#include <functional>
#include <vector>

#include "solver/model/protocol.hpp"
#include "solver/periodic/changing_outlets.hpp"
#include "solver/stepping/beat_sequence.hpp"

namespace pulsemill::solver {

/// A stretch of a multi-beat simulation, made into one long period. Times are on the simulation's clock, s.
struct Window {
  double start = 0;
  double end = 0;
  double closing = 0;  ///< the length of an artificial closing beat, which joins the end to the start
};

/// The whole network as a Windkessel, whose time constant τ(t) follows any outlets that change.
struct Reservoir {
  std::function<double(double)> time_constant;  ///< s, at a time

  /// What it still holds at `to` of the flow since `from`, by dV/dt = Q − V/τ.
  [[nodiscard]] double retained(const std::function<double(double)>& flow, double from, double to, double step) const;

  /// The share of a volume at time 0 that has left by the time `to`.
  [[nodiscard]] double drained(double to) const;
};

/// Its compliance is that at these pressures. `beat` bounds τ from below.
Reservoir reservoir_of(const Mesh& mesh, const std::vector<double>& pressures, const Protocol& protocol, double beat);

/// The inflow from the window's start to its end, and then the closing beat, in which each wave passes smoothly to what
/// came before the start. A lone prescribed inflow also ejects in that beat, just enough that the reservoir
/// starts at the pressure that the real earlier beats would give. The sequence must outlive the result.
Inflow inflow_of(const Window& window, const BeatSequence& sequence, const Reservoir& reservoir);

/// The outlets that change within the window. In its closing beat they pass smoothly back to what came before it.
/// The others among the changes get the resistances that they then have.
std::vector<ChangingOutlets::Change> changes_in(const Window& window, const Protocol& protocol, Mesh& mesh);

}  // namespace pulsemill::solver
