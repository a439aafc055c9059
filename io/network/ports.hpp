#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "io/network/nodes.hpp"
#include "solver/model/network.hpp"

namespace pulsemill::io {

/// An entry of the section `inlets` or `outlets`.
struct PortWave {
  solver::Port port;
  solver::Inflow wave;  ///< a flow or a pressure
  bool is_constant = false;
  ConfigNode entry;

  /// Throws unless it is constant, or has this period to a thousandth.
  void require_period(double period) const;
};

/// What a config prescribes at the ends of its network.
struct Inlets {
  std::optional<solver::Inflow> flow;     ///< at the first inlet, if a table gives it
  std::optional<double> pressure_period;  ///< s, if that inlet has a pressure instead
  std::vector<PortWave> ports;            ///< in the order of Anatomy::ports, and then the intramyocardial pressures
};

/// The inlets in their order, and then the outlets.
std::vector<PortWave> read_ports(const ConfigNode& root, const NetworkNodes& nodes, Warnings& warnings);

/// Tells the first inlet from the others, once it is known. It leaves the section `inflow` unread.
Inlets sort_ports(const ConfigNode& root, std::vector<PortWave> ports, int inlet_node, Warnings& warnings);

}  // namespace pulsemill::io
