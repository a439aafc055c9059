#pragma once

#include <vector>

#include "analysis/analyser.hpp"
#include "analysis/site_survey.hpp"
#include "population/model.hpp"
#include "simulation/fit/harmonics.hpp"
#include "simulation/fit/problem.hpp"

namespace pulsemill::simulation::fit {

/// What a model gives for a problem's targets and predictions.
struct Observation {
  double period = 0;  ///< s
  std::vector<double> scalars, predictions;
  std::vector<Harmonics> waves;  ///< in mmHg, ml/s or a PPG's 0…1; empty for those that the case lacks
};

/// Works out only the sites and indices that a problem reads.
class Observer {
 public:
  /// The problem and the plan must outlive this object.
  Observer(const Problem& problem, const analysis::Plan& plan);

  /// Takes the harmonics of each wave up to its entry in `highest`, and none where that is 0.
  Observation observe(const population::Model& model, const analysis::SampledBeat& beat,
                      const std::vector<std::size_t>& highest);

 private:
  const Problem& problem_;
  const analysis::Plan& plan_;
  analysis::Analyser analyser_;
  analysis::SiteSurvey survey_;
};

}  // namespace pulsemill::simulation::fit
