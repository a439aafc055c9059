#pragma once

#include <string>

#include "simulation/sensitivity/sensitivity.hpp"

namespace pulsemill::app {

/// A table for each output, with the inputs in falling order of their total index.
std::string sensitivity_text(const simulation::sensitivity::Analysis& analysis);

}  // namespace pulsemill::app
