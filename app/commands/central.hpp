#pragma once

#include "measurements/central/central.hpp"

namespace pulsemill::app {

/// Estimates the central pressure of each recording in a file. Returns the exit status.
int central(const measurements::central::CentralOptions& options);

}  // namespace pulsemill::app
