#pragma once

#include "base/yaml/config_node.hpp"
#include "population/ageing/age_model.hpp"

namespace pulsemill::io {

/// Reads the `ageing` section, but for its `inflow`.
population::AgeModel read_ageing(const ConfigNode& section, const population::Anatomy& anatomy);

/// Reads `ageing.inflow`.
population::InflowShape read_inflow_shape(const ConfigNode& section);

}  // namespace pulsemill::io
