#include "io/config/fit/read_fit.hpp"

#include <algorithm>

#include "base/text/words.hpp"
#include "io/config/analysis/sensors.hpp"
#include "io/config/fit/measured_flows.hpp"
#include "io/config/fit/measurements.hpp"
#include "io/config/fit/outlets.hpp"
#include "population/design/distribution.hpp"

namespace pulsemill::io {
namespace {

namespace fit = simulation::fit;

constexpr std::size_t most_wave_warnings = 20;

/// A design factor to which the design gives a value is not sought.
std::vector<fit::Unknown> unknowns_of(const std::vector<Prior>& priors, const ConfigNode& design,
                                      const std::vector<solver::Quantity>& axes) {
  std::vector<fit::Unknown> unknowns;
  for (const Prior& prior : priors) {
    if (design["axes"][prior.name]) continue;
    const std::size_t axis = std::ranges::find(axes, prior.name, &solver::Quantity::name) - axes.begin();
    unknowns.push_back({axes.at(axis), axis, prior.at, prior.node.describe("")});
  }
  return unknowns;
}

void read_search(const ConfigNode& section, const std::vector<Prior>& priors, fit::Problem& problem) {
  section.allow_keys({"difference_step", "longest_step", "max_iterations", "discount_waves", "restart"});
  simulation::SearchSettings& search = problem.search;
  search.difference_step = section["difference_step"].number_or(search.difference_step, Range::between(1e-3, 1));
  search.longest_step = section["longest_step"].number_or(search.longest_step, Range::between(0.01, 10));
  search.most_jacobians =
      static_cast<int>(section["max_iterations"].integer_or(search.most_jacobians, Range::between(1, 1000)));
  search.discounts_waves = section["discount_waves"].boolean_or(search.discounts_waves);
  if (!section["restart"]) return;
  const std::string name = section["restart"].text();
  if (std::ranges::count(priors, name, &Prior::name) == 0)
    section["restart"].expected("one of the parameters in fit.unknowns");
  for (std::size_t i = 0; i < problem.unknowns.size(); ++i) {
    if (problem.unknowns[i].quantity.name == name) problem.restart = i;
  }
}

/// The extremes of each design factor, as far as the rows give them or their searches may go.
std::vector<population::Levels> reach_of(const fit::Problem& problem, const std::vector<population::Point>& starts) {
  std::vector<population::Levels> reach;
  for (const double value : starts.front()) reach.push_back({value, value});
  const auto include = [&](std::size_t axis, double value) {
    reach[axis][0] = std::min(reach[axis][0], value);
    reach[axis][1] = std::max(reach[axis][1], value);
  };
  for (std::size_t row = 0; row < starts.size(); ++row) {
    for (std::size_t axis = 0; axis < reach.size(); ++axis) include(axis, starts[row][axis]);
    for (const std::size_t index : problem.cases[row].unknowns) {
      const fit::Unknown& unknown = problem.unknowns[index];
      for (const double z : {-population::normal_reach, population::normal_reach}) include(unknown.axis, unknown.at(z));
    }
  }
  return reach;
}

/// A device that is given under another name than its column's, or under `sensors`, would leave the fit without it.
void tell_of_idle_devices(const ConfigNode& config, const TargetReader& targets, const fit::Problem& problem,
                          Warnings& warnings) {
  const auto has_device = [](const fit::WaveTarget& wave) {
    const auto [lag, high_pass, low_pass] = wave.device.response;
    return lag > 0 || high_pass > 0 || low_pass > 0;
  };
  for (const fit::WaveTarget& wave : problem.waves) {
    if (has_device(wave)) continue;
    const auto tell = [&](const std::string& key) {
      warnings.push_back(key + " describes a device, but the column " + wave.name +
                         " is fitted without one; if that device measured it, give the keys under fit.targets." +
                         wave.name);
    };
    for (const Target& target : targets.declared()) {
      const bool is_idle = std::ranges::count(problem.waves, target.name, &fit::WaveTarget::name) == 0;
      if (is_idle && has_device(target.wave) && target.wave.signal == wave.signal) tell("fit.targets." + target.name);
    }
    const std::string& signal = analysis::describe(wave.signal).name;
    const auto is_given = [&](const std::string& key) { return static_cast<bool>(config["sensors"][signal][key]); };
    if (std::ranges::any_of(with_response_keys({}), is_given)) tell("sensors." + signal);
  }
}

}  // namespace

void read_fit(const ConfigNode& config, const PlanNames& names, const solver::Settings& search_solver,
              const WavesInMemory& waves, simulation::Study& study, Warnings& warnings) {
  const ConfigNode section = config["fit"];
  if (!section) return;
  section.allow_keys({"measurements", "unknowns", "outlets", "targets", "errors", "predictions", "search", "solver",
                      "needs_pressure", "ignore", "caveats"});
  const std::vector<Prior> priors = read_priors(section["unknowns"]);
  if (priors.empty())
    section.fail("there is nothing to fit; name some parameters under fit.unknowns, or give fit.outlets");
  const TargetReader targets(section, names);
  auto problem = std::make_shared<fit::Problem>(
      fit::Problem{.unknowns = unknowns_of(priors, config["design"], study.population.axes()),
                   .predictions = targets.predictions(),
                   .solver = search_solver,
                   .caveats = section["caveats"].texts()});
  problem->solver.sample_rate = names.plan.analysis_rate;
  read_search(section["search"], priors, *problem);
  if (!section["measurements"]) return;

  if (config["recording"]) config["recording"].fail("a fit is of one periodic beat; remove this section");
  if (study.population.size() != 1) {
    config["design"].fail("the subjects of a fit are the rows of its measurements, but this design has " +
                          count_text(study.population.size()) + " of its own; remove it with `design: null`");
  }
  Warnings own_warnings;
  std::vector<population::Point> starts =
      read_measurements(section, waves, targets, priors, study.population, *problem, own_warnings);
  if (section["outlets"]) tie_outlets(section["outlets"], study.population.anatomy(), names.plan, *problem);
  check_sums_of_flows(section["measurements"].table(), study.population, starts, names.plan, *problem, own_warnings);
  if (const std::size_t count = own_warnings.size(); count > most_wave_warnings) {
    own_warnings.resize(most_wave_warnings);
    own_warnings.push_back("and " + count_text(count - most_wave_warnings) + " more warnings about the measurements");
  }
  std::ranges::move(own_warnings, std::back_inserter(warnings));
  tell_of_idle_devices(config, targets, *problem, warnings);
  std::vector<population::Levels> reach = reach_of(*problem, starts);
  study.population = study.population.with_subjects(population::starting_points(std::move(starts), std::move(reach)));
  study.fit = std::move(problem);
}

}  // namespace pulsemill::io
