#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analysis/plan.hpp"
#include "solver/model/network.hpp"
#include "solver/model/quantity.hpp"
#include "solver/periodic/solution.hpp"
#include "solver/transient/transient_solver.hpp"

namespace pulsemill::analysis {

/// What is stored for one subject, in the units of the Analyser's quantities. NaN is a value that was not found.
struct Measurement {
  std::size_t samples = 0;             ///< of each signal
  std::vector<float> signals;          ///< [signal][site][sample]
  std::vector<double> site_values;     ///< [quantity][site]
  std::vector<double> subject_values;  ///< [quantity]
  solver::Diagnostics diagnostics;     ///< of a repeating beat
};

/// Gives the repeating beat at a sample rate, Hz. What it returns need hold only until it is called again.
using SampledBeat = std::function<const solver::PeriodicSolution&(double)>;

/// The indices of each site under a plan. They depend on none of its sites, indices or filters.
std::vector<solver::Quantity> site_quantities(const Plan& plan);

/// Likewise, the indices of the subject that a plan need not define.
std::vector<solver::Quantity> built_in_quantities(const Plan& plan);

/// The names of the indices, of sites and of the subject, that are NaN when a beat lacks one of its points.
std::set<std::string> indices_of_points(const Plan& plan);

/// Turns waves into stored signals and indices. Keep one for many subjects: it reuses its memory, but no result
/// depends on an earlier subject. Not thread-safe.
class Analyser {
 public:
  explicit Analyser(Plan plan);
  Analyser(Analyser&&) noexcept;
  Analyser& operator=(Analyser&&) noexcept;
  ~Analyser();

  /// The layout of a Measurement. The site quantities include `onset`, and `ppg_onset` if there are vessels.
  [[nodiscard]] const std::vector<std::string>& site_names() const;
  [[nodiscard]] const std::vector<solver::Quantity>& signals() const;
  [[nodiscard]] const std::vector<solver::Quantity>& site_quantities() const;
  [[nodiscard]] const std::vector<solver::Quantity>& subject_quantities() const;

  /// Names and texts for the root attributes of a database, such as the transit rule.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> attributes() const;

  /// One beat at each site, from its own foot. `period` is in s, and `age` in years or NaN.
  /// The result holds until the next call.
  const Measurement& measure(const solver::Network& network, double period, const SampledBeat& beat, double age);

  /// Where to record, for a plan with `recording` set; and at what rate, Hz.
  [[nodiscard]] std::vector<solver::Location> locations() const;
  [[nodiscard]] double recording_rate(const solver::Protocol& protocol) const;

  /// The whole of each signal from time 0, recorded in that way. The result holds until the next call.
  const Measurement& measure(const solver::Network& network, const solver::Protocol& protocol,
                             const solver::Recording& recording);

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

}  // namespace pulsemill::analysis
