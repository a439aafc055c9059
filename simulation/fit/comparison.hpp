#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "simulation/fit/observer.hpp"
#include "simulation/fit/search.hpp"
#include "simulation/fit/wave_match.hpp"

namespace pulsemill::simulation::fit {

/// Sets models beside the measurements of one case.
class Comparison {
 public:
  /// Both must outlive this object.
  Comparison(const Problem& problem, const Case& row);

  /// The highest harmonic that is compared in each wave; 0 for one that was not measured.
  [[nodiscard]] const std::vector<std::size_t>& highest() const { return highest_; }

  /// Throws solver::SubjectFailure, naming the target, if the model has nothing to compare with one.
  [[nodiscard]] Trial compare(const Observation& seen) const;

  /// Of a wave target; null if it was not measured.
  [[nodiscard]] const WaveMatch* match(std::size_t wave) const;

 private:
  const Problem& problem_;
  const Case& row_;
  std::vector<std::optional<WaveMatch>> matches_;
  std::vector<std::size_t> highest_;
};

}  // namespace pulsemill::simulation::fit
