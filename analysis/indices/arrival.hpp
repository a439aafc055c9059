#pragma once

#include <cstddef>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "analysis/beat/ejections.hpp"
#include "analysis/beat/summary.hpp"
#include "analysis/indices/columns.hpp"
#include "analysis/signals/response.hpp"
#include "solver/model/heart.hpp"

/// The pulse arrival time (PAT), from the electrocardiogram's R wave to the foot of a PPG.
namespace pulsemill::analysis {

/// Of a periodic beat, s.
struct RWave {
  double time = not_found;          ///< after the start of the beat, and so mostly below 0
  double pre_ejection = not_found;  ///< from then until ejection starts
};

/// `lead` is as in Person. `ejection` is that of the inlet's flow, of so many samples at this rate.
RWave r_wave_of(double lead, const solver::HeartBeat* ventricle, const Ejection& ejection, std::size_t samples,
                double rate);

void add_r_wave(Columns& columns, const RWave& r_wave);

/// A PPG that is lowest this long before ejection has no foot there, s. The flow of a communicating artery may do that.
inline constexpr double earliest_arrival = 0.01;

/// The PAT of a foot at this time of a beat, or a whole period off it, s.
double arrival_time(double foot, const RWave& r_wave, double period);

/// The place of the PPG among these, or their number.
std::size_t place_of_ppg(std::span<const FilteredSignal> filtered);

/// Of all that is stored about the R wave and the PPG's beats. A config may have given them to its own.
const std::set<std::string>& arrival_names();

}  // namespace pulsemill::analysis
