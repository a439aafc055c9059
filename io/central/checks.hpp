#pragma once

#include <string>

#include "analysis/central/patient.hpp"

/// Whether measurements can be what they are said to be. Each returns the fault in words, or nothing if all is well.
namespace pulsemill::io {

std::string period_fault(double period);
std::string flow_fault(const analysis::central::Beat& flow);
std::string pressure_fault(const analysis::central::Beat& pressure);
std::string levels_fault(const analysis::central::Levels& levels);

}  // namespace pulsemill::io
