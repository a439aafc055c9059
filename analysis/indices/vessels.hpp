#pragma once

#include <cstddef>
#include <span>

#include "analysis/indices/columns.hpp"
#include "analysis/plan/routes.hpp"
#include "solver/model/network.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

/// The resistance and compliance of the whole network, at its reference pressure.
void add_network_totals(Columns& columns, const solver::Network& network);

/// m.
double length_of(const solver::Network& network, std::span<const Leg> legs);

/// ∫dx/c at the reference pressure, s.
double travel_time(const solver::Network& network, const Leg& leg);

/// ∫c dx, m²/s, with c = c_d·(A/A_d)^(b/4) at the instant when the area is least where the leg's segment is entered
/// (Willemet et al. 2015).
double diastolic_speed_integral(const solver::Network& network, const solver::PeriodicSolution& solution,
                                const Leg& leg);

/// The mean over segments, weighted by length, of 2√(Ā/π), m. Ā is the mean of the areas at a segment's two ends:
/// their peaks, or their time means.
double diameter(const solver::Network& network, const solver::PeriodicSolution& solution,
                std::span<const std::size_t> segments, bool at_peak);

/// R = (Y − ΣY′)/(Y + ΣY′) for a wave that leaves a step's segment and meets the others at its far end.
/// Y = A/(ρc) at the reference pressure.
double reflection_coefficient(const solver::Network& network, const Step& step);

}  // namespace pulsemill::analysis
