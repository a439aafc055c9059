#pragma once

#include <vector>

#include "simulation/fit/fitter.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::simulation::fit {

/// What is stored of a fit, beside the fitted subject's own waves and indices.
struct Results {
  std::vector<double> numbers;  ///< of `number_quantities`
  std::vector<float> beats;     ///< [quantity][phase], of `beat_quantities`
};

std::vector<solver::Quantity> number_quantities(const Problem& problem);
std::vector<solver::Quantity> beat_quantities(const Problem& problem);

/// `seen` is of the fitted model, solved at the config's own settings.
Results results_of(const Problem& problem, const Case& row, const Estimate& estimate, const Observation& seen);

}  // namespace pulsemill::simulation::fit
