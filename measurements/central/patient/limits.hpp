#pragma once

#include <string>
#include <vector>

#include "base/text/number.hpp"
#include "measurements/central/patient/patient.hpp"

/// Whether measurements can be what they are said to be.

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

/// Each returns the fault in words, or nothing if all is well.
std::string period_fault(double period);
std::string flow_fault(const Beat& flow);
std::string pressure_fault(const Beat& pressure);
std::string levels_fault(const Levels& levels);

}  // namespace pulsemill::measurements::central
