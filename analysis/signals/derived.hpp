#pragma once

#include <vector>

#include "analysis/signals/site_waves.hpp"

/// The signals that follow from a site's pressure, flow and area, and from its SiteWaves::medium.
namespace pulsemill::analysis {

/// By Womersley's theory, at the mean radius: m/s, and Pa. Both have the sign of the flow.
std::vector<double> centreline_velocity(const SiteWaves& site);
std::vector<double> wall_shear_stress(const SiteWaves& site);

/// P± = (P ± ρc·U)/2, mmHg, for U away from the inlet (Parker and Jones 1990). The two sum to the pressure.
std::vector<double> forward_pressure(const SiteWaves& site);
std::vector<double> backward_pressure(const SiteWaves& site);

/// The net intensity (dP/dt)(dU/dt), W/(m²·s²). It is above 0 where forward waves dominate.
std::vector<double> wave_intensity(const SiteWaves& site);

}  // namespace pulsemill::analysis
