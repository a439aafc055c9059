#pragma once

#include "io/text/node.hpp"
#include "population/ageing/age_model.hpp"

namespace pulsemill::io {

/// Reads the `ageing` section, but for its `inflow`.
population::AgeModel read_ageing(const Node& section, const population::Anatomy& anatomy);

/// Reads `ageing.inflow`.
population::InflowShape read_inflow_shape(const Node& section);

}  // namespace pulsemill::io
