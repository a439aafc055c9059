#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "base/text/messages.hpp"
#include "simulation/calibration/departure.hpp"
#include "simulation/calibration/sample.hpp"

namespace pulsemill::simulation::calibration {

/// What is known of the people whom a design is to be like.
struct Cohort {
  std::vector<population::Stratum> strata;
  std::vector<Measurable> quantities;
  Statistics statistics;

  /// A quantity's place.
  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;
};

struct Problem {
  Cohort cohort;
  population::CorrelatedAxes prior;
  std::vector<bool> is_measured;  ///< of each design factor: whether the cohort's data determine it
  Weights weights;
  std::uint64_t solves = 0;  ///< in each round
  std::uint64_t rounds = 0;
  std::uint64_t check_subjects = 0;
};

/// The study of so many subjects of a design, in the cohort's strata. Each `draw` gives other subjects.
using StudyMaker =
    std::function<Study(const population::CorrelatedAxes& design, std::uint64_t subjects, std::uint64_t draw)>;

struct Outcome {
  population::CorrelatedAxes design;
  Statistics found;        ///< in new subjects, solved in full
  double misfit = 0;       ///< the RMS error of the targets, each in its SD; about 1 is good
  std::size_t failed = 0;  ///< of those subjects
  Warnings warnings;
};

/// The design nearest to the prior that has the cohort's statistics. Throws InputError if the model cannot reach them.
/// `advance` is as for `solve_sample`; it is also called, with 0, during the search.
Outcome calibrate(const Problem& problem, const StudyMaker& make_study, std::size_t threads,
                  const std::function<void(std::uint64_t)>& advance);

/// "men of 29.5 to 39.5".
std::string name_of(const population::Stratum& stratum);

}  // namespace pulsemill::simulation::calibration
