#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "simulation/calibration/statistics.hpp"
#include "simulation/study.hpp"

namespace pulsemill::simulation::calibration {

/// What can be measured in people and compared: a design factor, or an index of the subject.
struct Measurable {
  solver::Quantity quantity;
  bool is_axis = false;
  std::size_t place = 0;  ///< among the design factors, or the column of a Term
};

/// The first of a study's design factors that are correlated ones: `age` and `female` come before.
inline constexpr std::size_t first_correlated = 2;

/// Those of a study with strata and so many correlated factors.
std::vector<Measurable> measurables_of(const Study& study, std::size_t correlated_axes);

/// The subjects of a study that could be solved.
struct Sample {
  std::vector<Person> people;
  std::vector<population::Point> points;
  std::size_t failed = 0;
  std::string first_failure;
};

/// Solves all of a study's subjects on so many threads. Only this thread calls `advance`, with how many more are done,
/// and that may throw. The result does not depend on the threads.
Sample solve_sample(const Study& study, const std::vector<Measurable>& quantities, std::size_t threads,
                    const std::function<void(std::uint64_t)>& advance);

}  // namespace pulsemill::simulation::calibration
