#pragma once

#include <string>

#include "measurements/central/patient/patient.hpp"

/// Whether measurements can be what they are said to be. Each returns the fault in words, or nothing if all is well.
namespace pulsemill::measurements::central {

std::string period_fault(double period);
std::string flow_fault(const Beat& flow);
std::string pressure_fault(const Beat& pressure);
std::string levels_fault(const Levels& levels);

}  // namespace pulsemill::measurements::central
