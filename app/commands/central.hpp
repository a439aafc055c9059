#pragma once

#include "app/central/options.hpp"

namespace pulsemill::app {

/// Estimates the central pressure of each recording in a file. Returns the exit status.
int central(const CentralOptions& options);

}  // namespace pulsemill::app
