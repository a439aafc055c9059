#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "population/design/strata.hpp"

/// Fits a design to the statistics of real people. docs/reference/calibrate.md has the equations.
namespace pulsemill::simulation::calibration {

/// Of one quantity in one stratum. With an `n` of 0 they are not known.
struct Moments {
  double n = 0;  ///< the effective number of people, (Σw)²/Σw²
  double mean = NAN, sd = NAN;
};

/// Of two quantities within strata.
struct Correlation {
  std::size_t first = 0, second = 0;
  double n = 0, r = NAN;
};

struct Statistics {
  std::vector<std::vector<Moments>> moments;  ///< [stratum][quantity]
  std::vector<Correlation> correlations;
};

/// A real person, or a virtual one.
struct Person {
  double age = 0;  ///< years
  bool is_female = false;
  double weight = 1;           ///< in a survey
  std::vector<double> values;  ///< of each quantity; NaN if it was not measured
};

/// Fewer people make no stratum, and fewer values no mean and SD.
inline constexpr std::size_t fewest_people = 10, fewest_values = 3;

/// One for each sex in each band of age, as far as their ages reach. A small one joins its neighbour, and if either sex
/// is rare, the sexes share their strata. `borders` rise, and begin and end with the ages that the model covers.
std::vector<population::Stratum> strata_of(const std::vector<Person>& people, const std::vector<double>& borders);

/// The weighted means and SDs in each stratum, from each value that is present; and the correlation of each pair within
/// strata, averaged by the weight of those who have both.
Statistics statistics_of(const std::vector<Person>& people, const std::vector<population::Stratum>& strata);

/// The errors of `found`, each in its SD, for the means, then the SDs, of each stratum in turn; then for correlations.
/// An `n` in `found` adds its own sampling error.
std::vector<double> residuals_of(const Statistics& found, const Statistics& target);

/// Null if there is none.
const Correlation* find_pair(const Statistics& statistics, const Correlation& wanted);

}  // namespace pulsemill::simulation::calibration
