#pragma once

#include <cstddef>
#include <set>
#include <vector>

#include "analysis/plan/plan.hpp"
#include "base/table/table.hpp"
#include "population/population.hpp"
#include "simulation/fit/problem.hpp"

namespace pulsemill::io {

/// Where in the network the cases of a fit have measured the flow.
class MeasuredFlows {
 public:
  /// Both must outlive this object.
  MeasuredFlows(const simulation::fit::Problem& problem, const analysis::Plan& plan);

  /// The name of the index that a scalar reads at its site; empty if it has no site.
  [[nodiscard]] std::string index_of(std::size_t scalar) const;

  /// Those with a flow, a velocity or a shear stress.
  [[nodiscard]] std::set<std::size_t> segments(const simulation::fit::Case& row) const;

  /// Those of these segments that the shortest route to another passes, itself included. The nearest comes first.
  [[nodiscard]] std::vector<std::size_t> passed_on_way_to(std::size_t segment,
                                                          const std::set<std::size_t>& among) const;

  /// Whether it has anything but means.
  [[nodiscard]] bool has_pulse(const simulation::fit::Case& row) const;

 private:
  const simulation::fit::Problem& problem_;
  const analysis::Plan& plan_;
  std::vector<solver::Quantity> of_sites_;
};

/// Warns of each row of the table whose mean flows cannot add up to an inflow that is not fitted. `starts` are the
/// rows' points.
void check_sums_of_flows(const Table& table, const population::Population& population,
                         const std::vector<population::Point>& starts, const analysis::Plan& plan,
                         const simulation::fit::Problem& problem, Warnings& warnings);

}  // namespace pulsemill::io
