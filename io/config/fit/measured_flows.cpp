#include "io/config/fit/measured_flows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/analyser.hpp"
#include "base/text/words.hpp"
#include "population/body/body.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

using simulation::fit::Case, simulation::fit::Problem;

/// The mean inflow, m³/s. NaN if one of the case's parameters changes it, or the subject is impossible.
double fixed_inflow(const population::Population& population, const population::Point& start, const Problem& problem,
                    const Case& row) {
  population::Point moved = start;
  for (const std::size_t index : row.unknowns) moved[problem.unknowns[index].axis] = problem.unknowns[index].at(0.1);
  try {
    const double inflow = solver::mean_flow(population.model(1, start).inflow);
    return std::abs(solver::mean_flow(population.model(1, moved).inflow) / inflow - 1) < 1e-6 ? inflow : NAN;
  } catch (const solver::SubjectFailure&) {
    return NAN;
  }
}

}  // namespace

MeasuredFlows::MeasuredFlows(const Problem& problem, const analysis::Plan& plan)
    : problem_(problem), plan_(plan), of_sites_(analysis::site_quantities(plan)) {}

std::string MeasuredFlows::index_of(std::size_t scalar) const {
  const analysis::Term& term = problem_.scalars[scalar].reading.term;
  return term.site ? of_sites_[term.column].name : "";
}

std::set<std::size_t> MeasuredFlows::segments(const Case& row) const {
  std::set<std::size_t> found;
  for (std::size_t i = 0; i < row.scalars.size(); ++i) {
    const std::string index = index_of(i);
    const bool is_flow = index.starts_with('Q') || index.starts_with('U') || index == "PSV" || index == "TAWSS";
    if (const auto site = problem_.scalars[i].reading.term.site; site && is_flow && !std::isnan(row.scalars[i])) {
      found.insert(plan_.sites[*site].location.segment);
    }
  }
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    const simulation::fit::WaveTarget& wave = problem_.waves[i];
    if (row.waves[i] && wave.signal == analysis::Signal::flow) found.insert(plan_.sites[wave.site].location.segment);
  }
  return found;
}

std::vector<std::size_t> MeasuredFlows::passed_on_way_to(std::size_t segment,
                                                         const std::set<std::size_t>& among) const {
  std::vector<std::size_t> passed;
  std::size_t step = std::ranges::find(plan_.routes, segment, &analysis::Step::segment) - plan_.routes.begin();
  for (; step != analysis::no_step; step = plan_.routes[step].previous) {
    if (among.contains(plan_.routes[step].segment)) passed.push_back(plan_.routes[step].segment);
  }
  return passed;
}

bool MeasuredFlows::has_pulse(const Case& row) const {
  for (std::size_t i = 0; i < row.scalars.size(); ++i) {
    const std::string index = index_of(i);
    if (!std::isnan(row.scalars[i]) && !index.ends_with("mean") && index != "MBP" && index != "Qtotal") return true;
  }
  return std::ranges::any_of(row.waves, [](const auto& wave) { return wave.has_value(); });
}

void check_sums_of_flows(const Table& table, const population::Population& population,
                         const std::vector<population::Point>& starts, const analysis::Plan& plan,
                         const Problem& problem, Warnings& warnings) {
  const population::Anatomy& anatomy = population.anatomy();
  if (!plan.has_vessels() || !anatomy.ports.empty()) return;
  const MeasuredFlows flows(problem, plan);
  for (std::size_t k = 0; k < problem.cases.size(); ++k) {
    const Case& row = problem.cases[k];
    std::map<std::size_t, std::size_t> scalar_at;  // of each segment but the inlet's, whose flow is the inflow itself
    std::set<std::size_t> measured, first;
    for (std::size_t i = 0; i < row.scalars.size(); ++i) {
      const auto site = problem.scalars[i].reading.term.site;
      if (!site || flows.index_of(i) != "Qmean" || std::isnan(row.scalars[i])) continue;
      const std::size_t segment = plan.sites[*site].location.segment;
      if (segment == plan.routes[0].segment) continue;
      scalar_at[segment] = i;
      measured.insert(segment);
    }
    if (measured.empty()) continue;
    bool covers_all = true;
    for (std::size_t artery = 0; artery < anatomy.arteries.size(); ++artery) {
      if (!has_outlet(anatomy.arteries[artery].vessel)) continue;
      const std::vector<std::size_t> passed = flows.passed_on_way_to(artery, measured);
      covers_all = covers_all && !passed.empty();
      if (!passed.empty()) first.insert(passed.back());
    }

    const double inflow = fixed_inflow(population, starts[k], problem, row);
    double sum = 0, variance = 0;
    for (const std::size_t segment : first) {
      const auto& [reading, error, level] = problem.scalars[scalar_at[segment]];
      const double value = std::abs(row.scalars[scalar_at[segment]]),
                   unit = (reading.is_share ? inflow : 1) / reading.scale;
      sum += value * unit;
      variance += std::pow(error.sd * (error.is_logarithmic ? value : 1) * unit, 2);
    }
    if (!((covers_all ? std::abs(sum - inflow) : sum - inflow) > 3 * std::sqrt(variance))) continue;
    const auto per_minute = [](double flow) {
      const double ml_min = flow * units::minute / units::ml;
      return ml_min < 100 ? format_number(ml_min, 3) : count_text(std::llround(ml_min));
    };
    warnings.push_back(fmt::format(
        "{}: the outlets' measured flows add up to {} ml/min and the inflow to {}, so no model can meet them all. "
        "Scale "
        "them to the inflow (by {}{:.4g}), fit the stroke volume (fit.unknowns.stroke_volume_factor), or leave one "
        "blank",
        table.origin(k).text(), per_minute(sum), per_minute(inflow), covers_all ? "" : "less than ", inflow / sum));
  }
}

}  // namespace pulsemill::io
