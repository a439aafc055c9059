#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/yaml/config_node.hpp"
#include "population/design/design.hpp"

namespace pulsemill::io {

/// A design factor that the model itself reads.
struct KnownAxis {
  solver::Quantity quantity;
  Range range;
  bool may_be_labelled = false;  ///< configs of earlier releases had to label it
};

/// Where the config names a design factor.
struct AxisSource {
  std::string name;
  ConfigNode node;
  bool known = false;     ///< the model reads it
  bool labelled = false;  ///< it is under design.labels
};

/// A design factor that another section needs, with its value. The design gains it unless it has it.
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

/// The prior of a design factor that a fit estimates.
struct Prior {
  std::string name;
  ConfigNode node;
  std::function<double(double)> at;  ///< its value at a standard normal z
  Range range;                       ///< a value that is given outside it is taken for a mistake
  std::optional<Range> nearest_for;  ///< one that is given within it, but beyond the prior, is moved to the prior's end
};

/// Reads `fit.unknowns`, which may be absent.
std::vector<Prior> read_priors(const ConfigNode& section);

}  // namespace pulsemill::io
