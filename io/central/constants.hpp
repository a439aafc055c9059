#pragma once

#include <string>
#include <vector>

#include "analysis/central/patient.hpp"
#include "io/text/number.hpp"

namespace pulsemill::io {

/// Pa.
struct PressureLimits {
  Range diastolic, systolic, pulse;

  [[nodiscard]] bool contain(const analysis::central::Levels& levels) const {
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

}  // namespace pulsemill::io
