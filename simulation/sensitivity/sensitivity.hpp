#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "simulation/results.hpp"
#include "simulation/sensitivity/gaps.hpp"
#include "simulation/sensitivity/sobol_indices.hpp"
#include "simulation/study.hpp"

/// Variance-based (Sobol) sensitivity analysis of the subjects of Saltelli's design.
namespace pulsemill::simulation::sensitivity {

/// A wave is read at this many equal shares of each subject's own beat, from the start of the stored wave.
inline constexpr std::size_t phases = 100;

struct Output {
  solver::Quantity quantity;
  bool is_wave = false;
  std::vector<SobolIndices> indices;  ///< one, or one for each phase
  Gaps gaps;                          ///< for a wave, of its mean
};

struct Analysis {
  std::uint64_t base_points = 0;
  std::vector<std::string> inputs;
  std::vector<Output> outputs;

  /// What the output's gaps are, and what they do to its indices. Empty if it has none.
  [[nodiscard]] std::string caveat(const Output& output) const;
};

/// Throws InputError, with the remedy, unless the study's subjects are those of a sensitivity design.
void require_design(const Study& study);

/// Each of `names` is a column, a wave as SITE.SIGNAL, or a variable at all of its sites. With none, the outputs are
/// the indices of the whole subject or, if there are none of those, of the sites. Memory does not grow with the
/// subjects. Throws InputError.
Analysis analyse(const Study& study, const Results& results, const std::vector<std::string>& names);

}  // namespace pulsemill::simulation::sensitivity
