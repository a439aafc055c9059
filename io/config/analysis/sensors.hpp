#pragma once

#include <string>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "base/yaml/config_node.hpp"
#include "base/yaml/yaml_value.hpp"
#include "simulation/sensor.hpp"

namespace pulsemill::io {

/// The document with each sensor's and each observation's `preset` written out, under its own keys.
YamlPointer with_sensor_presets(const YamlPointer& document, Warnings& warnings);

/// Reads the `sensors` section: a map from some of the signals that the plan stores to what is done to their copies.
std::vector<simulation::Sensor> read_sensors(const ConfigNode& section, const analysis::Plan& plan);

/// `keys`, and those of a device's response.
std::vector<std::string> with_response_keys(std::vector<std::string> keys);

/// Reads those keys of a measured wave of this signal. Each is one number.
analysis::FilteredSignal read_device(const ConfigNode& node, analysis::Signal signal);

}  // namespace pulsemill::io
