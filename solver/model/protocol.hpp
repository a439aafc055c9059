#pragma once

#include <cstdint>
#include <vector>

#include "solver/model/network.hpp"

namespace pulsemill::solver {

/// The state at time 0.
enum class Start : std::uint8_t {
  periodic,       ///< that of the first beat, had it repeated for ever
  rest,           ///< no flow, and every vessel at its reference pressure
  zero_pressure,  ///< no flow and no pressure
};

/// Beats played one after another. A single pulse is one long beat from rest.
struct Protocol {
  std::vector<Inflow> beats;
  Start start = Start::periodic;
  bool ends_in_remnant = false;  ///< the last is no whole beat: it is cut short, or is a closing spell without flow

  /// s.
  [[nodiscard]] double duration() const {
    double sum = 0;
    for (const Inflow& beat : beats) sum += beat.period;
    return sum;
  }
};

}  // namespace pulsemill::solver
