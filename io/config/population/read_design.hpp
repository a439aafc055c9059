#pragma once

#include <memory>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "population/design/design.hpp"

namespace pulsemill::io {

/// An axis that the model itself reads.
struct KnownAxis {
  solver::Quantity quantity;
  Range range;
  bool may_be_labelled = false;  ///< configs of earlier releases had to label it
};

/// Where the config names an axis.
struct AxisSource {
  std::string name;
  ConfigNode node;
  bool known = false;     ///< the model reads it
  bool labelled = false;  ///< it is under design.labels
};

/// An axis that another section needs, with its value. The design gains it unless it has it.
struct AddedAxis {
  std::string name;
  ConfigNode node;
  double value = 0;
};

struct DesignSection {
  std::shared_ptr<const population::Design> design;
  std::vector<AxisSource> axes;  ///< in the design's order
};

/// Reads the `design` section. Without one, there is a single subject.
DesignSection read_design(const ConfigNode& section, const std::vector<KnownAxis>& known,
                          const std::vector<AddedAxis>& added);

}  // namespace pulsemill::io
