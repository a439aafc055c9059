#pragma once

#include <span>
#include <vector>

#include "analysis/indices/columns.hpp"
#include "analysis/signals/stored_waves.hpp"
#include "solver/model/heart.hpp"

namespace pulsemill::analysis {

/// The volumes of a ventricle's beat, and what Doppler would find at its aortic valve. All NaN without a beat.
void add_ventricle(Columns& columns, const solver::HeartBeat* beat);

/// Its two stored waves: pressure, then volume.
std::vector<solver::Quantity> ventricle_signals();

/// Makes `samples` of each, from values in SI at the fine rate.
std::vector<float> store_ventricle(std::vector<double> pressure, std::vector<double> volume, const Rates& rates,
                                   bool is_recording, std::size_t samples, WaveStorer& storer);

}  // namespace pulsemill::analysis
