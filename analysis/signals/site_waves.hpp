#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/beat/ejections.hpp"
#include "analysis/beat/ppg.hpp"
#include "analysis/beat/pulse.hpp"
#include "solver/model/quantity.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

/// The sample rates of one subject, Hz. Its indices depend on `analysed` alone, whatever is stored.
struct Rates {
  /// The rules for fiducial points are timed for a human beat. One faster than 240 a minute, such as a mouse's, is
  /// analysed as if slowed to about 75: the rate is so many times higher, and the rules' times as much shorter.
  static int time_scale_of(double period) {
    return period >= 0.25 ? 1 : static_cast<int>(std::min(0.8 / period + 0.5, 1e3));
  }

  Rates() = default;
  Rates(double analysis_rate, double stored_rate, double period)
      : time_scale(time_scale_of(period)),
        analysed(analysis_rate * time_scale),
        stored(stored_rate),
        refinement(static_cast<int>(std::ceil(stored / analysed))) {}

  int time_scale = 1;
  double analysed = 0;
  double stored = 0;
  int refinement = 1;
  std::size_t lead_in = 0;  ///< the samples at the fine rate that come before the first stored one

  /// The least multiple of `analysed` that is at least `stored`. The stored waves are made from waves at this rate.
  [[nodiscard]] double fine() const { return refinement * analysed; }
};

/// What the derived signals of a site need to know besides its waves.
struct Medium {
  const solver::Segment* segment = nullptr;
  solver::Wall wall;
  solver::Blood blood;
  bool is_throat = false;
  double direction = 1;  ///< −1 if the way from the inlet runs against the segment
  double rate = 0;       ///< of the samples, Hz
  /// Of a multi-beat simulation: so many at its start are taken to precede it too.
  std::optional<double> repeating_samples;

  /// The network must outlive the result.
  static Medium at(const solver::Network& network, solver::Location where, double direction, double rate);
};

/// The signals of one site in their stored units: a beat from its foot, or a whole multi-beat simulation.
struct SiteWaves {
  std::vector<double> pressure;  ///< mmHg
  std::vector<double> flow;      ///< m³/s
  std::vector<double> area;      ///< m²
  std::vector<double> velocity;  ///< m/s
  std::vector<double> ppg;       ///< 0…1, from its own minimum in a beat
  std::size_t onset = 0;         ///< samples after the start of the inflow
  double ppg_onset = 0;
  double arrival = not_found;  ///< the PAT of a beat, s
  double period = 0;           ///< of a beat, in samples; it need not be whole
  double ejection = 0;         ///< its length in samples, if it is known
  Pulse pressure_pulse;
  Pulse ppg_pulse;  ///< of its square
  Medium medium;
};

/// Whether the solver has a stenosis's throat at this fraction of the segment.
bool in_stenosis(const solver::Segment& segment, double fraction);

/// Takes the beat of a wave that starts at the foot of its pressure, with a PPG if there is a bed. `upstroke` is as
/// for `find_onset`, and `ejection` as for `foot_minimum`.
void take_beat(const solver::PeriodicSolution& solution, const solver::Wave& wave, const std::optional<Bed>& bed,
               SiteWaves& site, UpstrokeWindow upstroke = {}, double ejection = 0);

/// Takes the beat that starts with the inflow, and has no PPG.
void take_beat_from_inflow(const solver::PeriodicSolution& solution, solver::Location where, SiteWaves& site);

/// Takes a beat again, from a solution at another rate. It starts at these samples after the start of the inflow.
void retake_beat(const solver::PeriodicSolution& solution, solver::Location where, const std::optional<Bed>& bed,
                 std::size_t onset, double ppg_onset, SiteWaves& site);

/// Takes the whole of a multi-beat simulation.
void take_recording(solver::Wave wave, std::vector<double> ppg, SiteWaves& site);

/// Finds the fiducial points of a beat's pressure, of its PPG, or of both. The other has none.
void find_points(SiteWaves& site, const Rates& rates, bool of_pressure, bool of_ppg);

}  // namespace pulsemill::analysis
