/// @file
/// The input of a multi-beat simulation: a sequence of beats and an initial condition.

#pragma once

#include <cstdint>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// The initial condition, at time 0.
enum class Start : std::uint8_t {
  periodic,       ///< the periodic steady state of the first beat
  rest,           ///< no flow, and every vessel at its reference pressure
  zero_pressure,  ///< no flow and no pressure
};

/// The beats of a multi-beat simulation. A single pulse is one long beat from rest.
struct Protocol {
  std::vector<Inflow> beats;      ///< in order of time, each lasting its own period
  Start start = Start::periodic;  ///< the initial condition
  bool ends_in_remnant = false;   ///< the last entry is no whole beat: it is truncated, or is a pause without flow

  /// The sum of the beats' periods, s.
  [[nodiscard]] double duration() const {
    double sum = 0;
    for (const Inflow& beat : beats) sum += beat.period;
    return sum;
  }
};

}  // namespace pulsemill::solver
