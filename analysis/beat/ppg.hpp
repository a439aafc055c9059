#pragma once

#include <cstddef>
#include <span>

#include "analysis/beat/summary.hpp"
#include "solver/model/network.hpp"
#include "solver/model/protocol.hpp"

namespace pulsemill::analysis {

/// The blood whose changing volume a photoplethysmogram (PPG) sees (Charlton et al. 2019).
struct Bed {
  std::optional<solver::VolumeRate> windkessel;  ///< if the site feeds one
  double outflow_pressure = 0;                   ///< Pa
  double direction = 1;                          ///< −1 if flow toward the bed is negative in its segment
  std::size_t outlet = 0;                        ///< the index of that Windkessel
};

/// Scales a signal with this summary to 0…1, or to NaN if its range is no more than `noise`.
void scale_to_unit(std::span<double> x, Summary summary, double noise);

/// The running sum of inflow less outflow, V = Σ(Q − Q_out), scaled to 0…1. All NaN if the volume does not change.
/// A Windkessel lets out Q_out = (P − R1·Q − P_out)/R2. Elsewhere Q_out = (P − P_out)/R, with the R that balances the
/// flows over the whole signal.
void ppg_of_recording(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                      std::span<double> ppg);

/// The same for one beat, rotated to start at its minimum. Returns the sample of the beat at which that lies.
/// `ejection` is as for `foot_minimum`.
std::size_t ppg_of_beat(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                        std::span<double> ppg, double ejection = 0);

/// As `ppg_of_recording`, while the protocol changes some outlets. A Windkessel has its resistances of each instant.
/// Elsewhere R balances the flow over the five beats round each. The rate is in Hz.
void ppg_under_change(std::span<const double> pressure, std::span<const double> flow, const Bed& bed,
                      const solver::Network& network, const solver::Protocol& protocol, double rate,
                      std::span<double> ppg);

}  // namespace pulsemill::analysis
