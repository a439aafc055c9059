#pragma once

#include <optional>

#include "base/yaml/config_node.hpp"
#include "base/yaml/yaml_value.hpp"
#include "population/body/ventricle.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::io {

/// Whether the section `heart` asks for a ventricle.
bool has_ventricle(const ConfigNode& section);

/// Nothing for a prescribed inflow.
std::optional<population::VentricleModel> read_ventricle(const ConfigNode& section);

/// The design factors that reach a ventricle. The modifier scale_heart has keys of the same names.
const std::vector<solver::Quantity>& ventricle_axes();

}  // namespace pulsemill::io
