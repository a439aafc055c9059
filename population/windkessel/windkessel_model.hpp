#pragma once

#include <span>
#include <vector>

#include "population/windkessel/ejection.hpp"
#include "solver/lumped/windkessel.hpp"
#include "solver/model/network.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::population {

/// What all the subjects of a 0-D population share.
struct WindkesselLaw {
  EjectionLaw ejection;
  double root_radius = 0;  ///< m; it only turns flow into velocity
};

struct WindkesselModel {
  solver::Windkessel windkessel;
  solver::Network network;  ///< one rigid stub that ends in the Windkessel, for a site to lie on
  solver::Inflow inflow;
};

/// What a design must give each subject: the names of its axes, and their units.
const std::vector<solver::Quantity>& windkessel_parameters();

/// What follows from the parameters and is stored beside them, and one subject's values of it.
const std::vector<solver::Quantity>& windkessel_derived();
std::vector<double> windkessel_derived(const WindkesselLaw& law, std::span<const double> parameters);

/// The stub without its outlet: the segment `aorta`, from node 1 to node 2.
solver::Network windkessel_stub(const WindkesselLaw& law);

/// `parameters` are in the order and units of windkessel_parameters().
/// Throws solver::SubjectFailure for an impossible subject.
WindkesselModel windkessel_model(const WindkesselLaw& law, std::span<const double> parameters);

}  // namespace pulsemill::population
