#pragma once

#include <string>
#include <vector>

#include "base/text/number.hpp"
#include "measurements/central/patient/patient.hpp"

namespace pulsemill::measurements::central {

/// Pa.
struct PressureLimits {
  Range diastolic, systolic, pulse;

  [[nodiscard]] bool contain(const Levels& levels) const {
    return diastolic.contains(levels.diastolic) && systolic.contains(levels.systolic) && pulse.contains(levels.pulse());
  }
};

/// configs/parts/central-pressure.yaml, in SI.
struct CentralConstants {
  struct Piece {
    std::string segment;
    double share = 1;
  };

  solver::Blood blood;
  Range period, mean_flow, length, radius, wave_speed, time_constant;
  PressureLimits plausible, assessed;
  std::string root_site, descending_site, carotid_site, cuff_site, femoral_site;
  std::vector<Piece> vessels;
};

const CentralConstants& central_constants();

}  // namespace pulsemill::measurements::central
