#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/analyser.hpp"
#include "analysis/plan/site_geometry.hpp"
#include "population/model.hpp"
#include "simulation/fit/problem.hpp"
#include "simulation/fit/wave_match.hpp"
#include "simulation/least_squares/search.hpp"

namespace pulsemill::simulation::fit {

/// What a model gives for a problem's observations and predictions.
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
  std::vector<analysis::Term> terms_;
  analysis::Analyser analyser_;
  analysis::SiteGeometry geometry_;
};

/// Sets models beside the measurements of one case.
class Comparison {
 public:
  /// Both must outlive this object.
  Comparison(const Problem& problem, const Case& row);

  /// The highest harmonic that is compared in each wave; 0 for one that was not measured.
  [[nodiscard]] const std::vector<std::size_t>& highest() const { return highest_; }

  /// Throws solver::SubjectFailure, naming the observation, if the model has nothing to compare with one.
  [[nodiscard]] Trial compare(const Observation& seen) const;

  /// Of a wave observation; null if it was not measured.
  [[nodiscard]] const WaveMatch* match(std::size_t wave) const;

 private:
  const Problem& problem_;
  const Case& row_;
  std::vector<std::optional<WaveMatch>> matches_;
  std::vector<std::size_t> highest_;
};

}  // namespace pulsemill::simulation::fit
