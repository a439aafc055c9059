#pragma once

#include <string>

#include "simulation/sensitivity/sensitivity.hpp"

namespace pulsemill::io {

/// What `pulsemill sensitivity --json` prints, which the report and the Python twin read too. NaN is null.
std::string sensitivity_json(const simulation::sensitivity::Analysis& analysis);

}  // namespace pulsemill::io
