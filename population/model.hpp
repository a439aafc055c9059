#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "population/body/posture.hpp"
#include "population/body/recording.hpp"
#include "population/body/ventricle.hpp"
#include "solver/lumped/windkessel.hpp"
#include "solver/model/network.hpp"
#include "solver/model/protocol.hpp"
#include "solver/model/regulation.hpp"

namespace pulsemill::population {

/// The input that autoregulation changes.
inline constexpr const char* resistance_input = "input_peripheral_resistance";

/// All that the solvers need to know about one subject.
struct Model {
  solver::Network network;
  solver::Inflow inflow;                                     ///< the subject's own beat, in a multi-beat simulation too
  std::optional<solver::Protocol> protocol;                  ///< of a multi-beat simulation
  std::optional<solver::Windkessel> lumped;                  ///< if the subject is a Windkessel, and the network a stub
  std::vector<double> inputs;                                ///< as Population::inputs lists them, in its units
  double age = std::numeric_limits<double>::quiet_NaN();     ///< years; NaN without the age model
  double height = std::numeric_limits<double>::quiet_NaN();  ///< m; NaN unless height is a design factor
  /// From the R wave to the start of a ventricle's contraction, or else of ejection, s. NaN if it is not known.
  double r_wave_lead = std::numeric_limits<double>::quiet_NaN();
  bool rounds_period_down = false;  ///< set before it is built, if the nearest period is too long for the file
  Strip strip{};
  Posture posture{};

  // What adapts to the arteries, and so needs a solver. Until then, the inflows are the prescribed ones.
  struct Unmodified {
    solver::Network network;
    solver::Inflow inflow;
  };
  std::optional<VentriclePlan> ventricle;
  std::vector<solver::Regulation> regulation;
  std::optional<Unmodified> unmodified;  ///< if either needs it, and a modifier may have made a difference

  /// Of what is stored: the beat, or the multi-beat simulation, s.
  [[nodiscard]] double duration() const { return protocol ? protocol->duration() - strip.lead_in : inflow.period; }
};

}  // namespace pulsemill::population
