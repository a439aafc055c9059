#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "population/body/heart.hpp"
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

/// Beat k lasts T_k = T·L_k + Σ bands, with L_k log-normal, of mean 1 and independent from beat to beat.
/// It ejects the subject's stroke volume times (T_(k−1)/T)^filling_exponent.
struct Rhythm {
  std::vector<Band> bands;
  double irregularity = 0;  ///< the SD of L
  double filling_exponent = 0;
  std::uint64_t seed = 0;
};

/// What every subject's heart does in a multi-beat simulation. It has beats, a duration or both.
struct RecordingPlan {
  solver::Start start = solver::Start::periodic;
  std::vector<ListedBeat> beats;   ///< if there are none, the subject's own follow each other
  std::optional<double> duration;  ///< s; beats are cut off here, or followed by no flow until here
  std::optional<Rhythm> rhythm;
  double shortest_period = 0.2;  ///< s, of the beats that are not listed; it bounds their number
};

/// Throws solver::SubjectFailure if a listed beat is impossible. For a ventricle, give `contractions`: it then gets
/// one for each beat, and the rhythm leaves the filling to the ventricle. `healthy` is as for InflowShape::inflow.
solver::Protocol make_protocol(const RecordingPlan& plan, const InflowShape& shape, const Heart& heart,
                               const Heart& healthy, std::uint64_t individual,
                               std::vector<Contraction>* contractions = nullptr);

/// A bound on the size of Protocol::beats.
std::size_t most_beats(const RecordingPlan& plan);

/// A bound for every heart with this period or a shorter one, s.
double longest_recording(const RecordingPlan& plan, double period);

}  // namespace pulsemill::population
