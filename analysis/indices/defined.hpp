#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/indices/needs.hpp"
#include "analysis/plan/plan.hpp"
#include "solver/model/quantity.hpp"
#include "solver/periodic/solution.hpp"

namespace pulsemill::analysis {

enum class Verdict : std::uint8_t { within, too_low, too_high, missing };

/// A value that is NaN is missing, and so is any value if its limits depend on an age that is NaN.
Verdict judge(const Rule& rule, double value, double age);

/// The flag and the reason that a filter stores.
std::vector<solver::Quantity> describe(const Filter& filter);

/// What is known about one site of a subject.
struct SiteResult {
  std::vector<double> values;    ///< as site_quantities() lists them
  std::vector<double> pressure;  ///< the beat, if a transit time needs it
  std::size_t onset = 0;         ///< samples after the start of the inflow
  double ppg_onset = 0;
  double distance = 0;  ///< from the inlet, m
  double ejection = 0;  ///< its length in samples, if the beat has one
};

/// The unit and meaning of an index, whose terms are among these quantities.
solver::Quantity describe(const Index& index, const Plan& plan, const std::vector<solver::Quantity>& of_sites,
                          const std::vector<solver::Quantity>& of_subject);

/// What the indices need to know of a subject, beside its network. NaN if it is not known.
struct Person {
  double age = NAN;                ///< years
  double height = NAN;             ///< m
  std::span<const double> inputs;  ///< as they are stored, for a formula
  double r_wave_lead = NAN;  ///< from the R wave to the start of a ventricle's contraction, or else of ejection, s
};

/// Appends to a subject's built-in values those that the plan defines: its indices, then its filters. Those that are
/// not needed are NaN.
void add_defined(std::vector<double>& values, const Plan& plan, const Needs& needs,
                 const std::vector<SiteResult>& sites, const solver::Network& network,
                 const solver::PeriodicSolution& solution, const Person& person);

}  // namespace pulsemill::analysis
