#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "analysis/indices/defined.hpp"
#include "analysis/plan/plan.hpp"
#include "analysis/signals/response.hpp"
#include "solver/model/network.hpp"
#include "solver/model/quantity.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

/// What is stored for one subject, in the units of its analyser's quantities. NaN is a value that was not found.
struct Measurement {
  std::size_t samples = 0;             ///< of each signal
  std::vector<float> signals;          ///< [signal][site][sample]
  std::vector<float> filtered;         ///< likewise, for each FilteredSignal
  std::vector<float> ventricle;        ///< [signal][sample], from the start of contraction
  std::vector<double> site_values;     ///< [quantity][site]
  std::vector<double> subject_values;  ///< [quantity]
  std::vector<double> beat_values;     ///< of a multi-beat simulation: [quantity][site][beat]
  std::vector<double> beat_times;      ///< likewise: [quantity][beat]
  solver::Diagnostics diagnostics;     ///< of a periodic beat
};

/// Gives the periodic beat at a sample rate, Hz. What it returns need hold only until it is called again.
using SampledBeat = std::function<const solver::PeriodicSolution&(double)>;

/// The indices of each site under a plan. They depend on none of its sites, indices or filters.
std::vector<solver::Quantity> site_quantities(const Plan& plan);

/// Likewise, the indices of the subject that a plan need not define.
std::vector<solver::Quantity> built_in_quantities(const Plan& plan);

/// The names of the indices, of sites and of the subject, that are NaN when a beat lacks a fiducial point.
std::set<std::string> indices_of_points(const Plan& plan);

/// Turns a periodic beat into stored signals and indices. Keep one for many subjects: it reuses its memory, but no
/// result depends on an earlier subject. Not thread-safe.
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

  /// One beat at each site, from its own foot. `period` is in s. The result holds until the next call.
  const Measurement& measure(const solver::Network& network, double period, const SampledBeat& beat, Person person,
                             std::span<const FilteredSignal> filtered = {});

 private:
  class Workspace;
  std::unique_ptr<Workspace> workspace_;
};

/// A plan that stores no site, and works out no more than these terms need. They are its last indices, in order.
Plan narrow_plan(const Plan& plan, const std::vector<Term>& terms);

}  // namespace pulsemill::analysis
