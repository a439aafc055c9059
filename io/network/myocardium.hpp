#pragma once

#include <vector>

#include "io/network/ports.hpp"
#include "population/anatomy/anatomy.hpp"

namespace pulsemill::io {

/// Gives each coronary outlet its intramyocardial pressure, from the entry of the section `myocardium` that its row
/// names. The tables among them are appended to `waves`.
void drive_coronary_outlets(const ConfigNode& section, const SegmentProperties& properties, bool has_ventricle,
                            population::Anatomy& anatomy, std::vector<PortWave>& waves, Warnings& warnings);

}  // namespace pulsemill::io
