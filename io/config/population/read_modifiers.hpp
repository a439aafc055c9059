#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "population/body/modifiers.hpp"
#include "population/body/timeline.hpp"

namespace pulsemill::io {

struct ModifiersSection {
  population::Modifiers modifiers;
  std::vector<population::Change> changes;
  std::map<std::string, ConfigNode> nodes;  ///< for each key that a BadModifier may name
  std::vector<std::size_t> axes;            ///< those that the modifiers read
};

/// Reads the `modifiers` section, and the `changes` of a multi-beat simulation that it reads. `axes` are the names of
/// the design factors.
ModifiersSection read_modifiers(const ConfigNode& section, const ConfigNode& changes,
                                const population::Anatomy& anatomy, const std::vector<std::string>& axes,
                                bool has_ventricle);

}  // namespace pulsemill::io
