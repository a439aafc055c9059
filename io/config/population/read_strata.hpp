#pragma once

#include <vector>

#include "base/yaml/config_node.hpp"
#include "population/design/strata.hpp"

namespace pulsemill::io {

/// Reads one item of `design.strata`, but for its share: {age: [FROM, TO], female: SHARE}.
population::Stratum read_age_and_sex(const ConfigNode& item, Range ages);

/// Reads `design.strata`, which may be absent.
std::vector<population::Stratum> read_strata(const ConfigNode& list, Range ages);

/// Reads `design.correlated`, which may be absent.
population::CorrelatedAxes read_correlated(const ConfigNode& section);

/// The strata's men or women alone, as the one level of `axis` says.
std::vector<population::Stratum> of_one_sex(std::vector<population::Stratum> strata, const ConfigNode& axis);

}  // namespace pulsemill::io
