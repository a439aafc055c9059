#pragma once

#include <string>

#include "solver/model/network.hpp"

namespace pulsemill::io {

/// What a table of inflow, which should hold one beat, does hold.
struct InflowBeats {
  int count = 1;
  bool is_first_taken = false;  ///< they are all alike, so the first stands for them

  /// A warning, or nothing for one beat.
  [[nodiscard]] std::string text() const;
};

/// Counts the ejections. With `may_cut`, an inflow of beats that repeat is shortened to its first.
InflowBeats find_inflow_beats(solver::Inflow& inflow, bool may_cut);

}  // namespace pulsemill::io
