#pragma once

#include <vector>

#include "base/yaml/config_node.hpp"
#include "simulation/sensor.hpp"

namespace pulsemill::io {

/// Reads the `sensors` section: a map from some of the signals that the plan stores to what is done to their copies.
std::vector<simulation::Sensor> read_sensors(const ConfigNode& section, const analysis::Plan& plan);

}  // namespace pulsemill::io
