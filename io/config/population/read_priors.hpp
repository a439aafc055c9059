#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"

namespace pulsemill::io {

/// What is believed of an axis before anything is measured.
struct Prior {
  std::string name;
  ConfigNode node;
  std::function<double(double)> at;  ///< its value at a standard normal z
  Range range;                       ///< a value that is given outside it is taken for a mistake
  std::optional<Range> nearest_for;  ///< one that is given within it, but beyond the prior, is moved to the prior's end
};

/// Reads `fit.unknowns`, which may be absent.
std::vector<Prior> read_priors(const ConfigNode& section);

/// [lowest, highest]. Any number if it is absent.
Range read_range(const ConfigNode& list);

}  // namespace pulsemill::io
