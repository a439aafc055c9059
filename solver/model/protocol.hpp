/// @file
/// The input of a multi-beat simulation: a sequence of beats and an initial condition.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// The initial condition, at time 0.
enum class Start : std::uint8_t {
  periodic,       ///< the periodic steady state of the first beat
  rest,           ///< no flow, and every vessel at its reference pressure, plus any column of blood
  zero_pressure,  ///< no flow, and no pressure at the inlet's level
};

/// An outlet whose resistances change in time. They are linear between the given times, and constant beyond them.
struct OutletChange {
  std::size_t outlet = 0;                ///< index into Network::outlets; it must start with the first resistances
  std::vector<double> times;             ///< s; none is below 0 or the one before it, and two equal ones make a step
  std::vector<Resistances> resistances;  ///< at each time

  /// The resistances at this time, s.
  [[nodiscard]] Resistances at(double time) const {
    const std::size_t next = std::lower_bound(times.begin(), times.end(), time) - times.begin();
    if (next == 0 || next == times.size()) return next == 0 ? resistances.front() : resistances.back();
    return between(resistances[next - 1], resistances[next],
                   (time - times[next - 1]) / (times[next] - times[next - 1]));
  }
};

/// The beats of a multi-beat simulation. A single pulse is one long beat from rest.
struct Protocol {
  std::vector<Inflow> beats;      ///< in order of time, each lasting its own period
  Start start = Start::periodic;  ///< the initial condition
  bool ends_in_remnant = false;   ///< the last entry is no whole beat: it is truncated, or is a pause without flow
  std::vector<OutletChange> outlet_changes{};  ///< at most one for each outlet

  /// The number of beats less such a remnant, unless that is the only one.
  [[nodiscard]] std::size_t whole_beats() const { return beats.size() - (ends_in_remnant && beats.size() > 1 ? 1 : 0); }

  /// The sum of the beats' periods, s.
  [[nodiscard]] double duration() const {
    double sum = 0;
    for (const Inflow& beat : beats) sum += beat.period;
    return sum;
  }
};

/// Throws InvalidInput unless each OutletChange is as described, for an outlet of this network.
void validate(const Protocol& protocol, const Network& network);

}  // namespace pulsemill::solver
