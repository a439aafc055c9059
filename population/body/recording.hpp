#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "population/body/heart.hpp"
#include "population/body/timeline.hpp"
#include "population/body/ventricle.hpp"
#include "solver/model/protocol.hpp"

namespace pulsemill::population {

/// One beat, beside the subject's own.
struct ListedBeat {
  std::optional<double> period;  ///< s
  double period_factor = 1;
  double stroke_volume_factor = 1;
  double ejection_time_factor = 1;
};

/// A Gaussian peak in the spectrum of the period (after McSharry et al. 2003).
struct Band {
  double frequency = 0;  ///< Hz
  double width = 0;      ///< its SD, Hz
  double sd = 0;         ///< of the period, from this band, s
};

/// A beat that comes early and ejects little. A full compensatory pause follows, so that the beat after it is on time.
/// The two ranges are assumed, and are drawn from evenly.
struct Ectopy {
  double chance = 0;                          ///< that one follows any other beat
  std::array<double, 2> coupling{0.6, 0.75};  ///< its time after that beat, as a share of the period
  std::array<double, 2> volume{0.3, 0.6};     ///< as a share of the stroke volume
};

/// Beat k lasts T_k = T·L_k + Σ bands, with L_k log-normal, of mean 1 and independent from beat to beat.
/// It ejects the subject's stroke volume times (T_(k−1)/T)^filling_exponent.
struct Rhythm {
  std::vector<Band> bands;
  double irregularity = 0;  ///< the SD of L
  double filling_exponent = 0;
  std::uint64_t seed = 0;
  Ectopy ectopy{};
};

/// What every subject's heart does in a multi-beat simulation. It has beats, a duration or both.
struct RecordingPlan {
  solver::Start start = solver::Start::periodic;
  std::vector<ListedBeat> beats;   ///< if there are none, the subject's own follow each other
  std::optional<double> duration;  ///< s; beats are cut off here, or followed by no flow until here
  std::optional<Rhythm> rhythm;
  double shortest_period = 0.2;  ///< s, of the beats that are not listed; it bounds their number
  std::vector<Change> changes{};
  std::optional<double> start_phase = 0;  ///< the share of the first beat that is not stored; empty for a random one
};

/// The numbers are stored.
enum class BeatKind : std::uint8_t { normal, ectopic, after_pause, silent };

/// What is known of a multi-beat simulation beside its protocol.
struct Strip {
  double lead_in = 0;                ///< the time that is solved before the first stored sample, s
  std::vector<double> r_wave_leads;  ///< of each beat, as in Model
  std::vector<BeatKind> kinds;       ///< likewise
};

/// The subject's own beat at some time.
struct Pace {
  Heart heart;
  double r_wave_lead = 0;     ///< as in Model
  Contraction contraction{};  ///< beside that at time 0
};

/// Fills in the `strip` too. For a ventricle, give `contractions`: it then gets one for each beat, and the rhythm
/// leaves the filling to the ventricle. `healthy` is as for InflowShape::inflow. Throws solver::SubjectFailure if a
/// beat is impossible.
solver::Protocol make_protocol(const RecordingPlan& plan, const InflowShape& shape,
                               const std::function<Pace(double)>& pace_at, const Heart& healthy,
                               std::uint64_t individual, Strip& strip, std::vector<Contraction>* contractions);

/// A bound on the size of Protocol::beats.
std::size_t most_beats(const RecordingPlan& plan);

/// Of a plan without a duration: a bound for every heart with this period or a shorter one, s.
double longest_recording(const RecordingPlan& plan, double period);

}  // namespace pulsemill::population
