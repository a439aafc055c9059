#pragma once

#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::io {

/// Reads the section `inflow`: one beat, from a table of times and flows. Small faults, such as neighbouring rows out
/// of order, are mended with a warning; large ones are refused.
solver::Inflow read_inflow(const ConfigNode& section, Warnings& warnings);

/// For an entry of `inlets` or `outlets`: whether its `signal`, or else the name of its column, says that it is a
/// pressure.
bool holds_pressure(const ConfigNode& entry);

/// Its wave, in SI, by the same rules. A flow may be negative.
solver::Inflow read_wave(const ConfigNode& entry, bool is_pressure, Warnings& warnings);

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
