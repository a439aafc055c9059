#pragma once

#include <memory>
#include <string>
#include <vector>

#include "io/text/node.hpp"
#include "population/design/design.hpp"

namespace pulsemill::io {

/// An axis that the model itself reads.
struct KnownAxis {
  solver::Quantity quantity;
  Range range;
};

/// Where the config names an axis.
struct AxisSource {
  std::string name;
  Node node;
  bool known = false;     ///< the model reads it
  bool labelled = false;  ///< it is under design.labels
};

struct DesignSection {
  std::shared_ptr<const population::Design> design;
  std::vector<AxisSource> axes;  ///< in the design's order
};

/// Reads the `design` section. Without one, there is a single subject.
DesignSection read_design(const Node& section, const std::vector<KnownAxis>& known);

}  // namespace pulsemill::io
