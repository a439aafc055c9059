#include "io/config/analysis/plan.hpp"

#include <algorithm>

#include "analysis/indices/arrival.hpp"
#include "analysis/indices/pulse_indices.hpp"
#include "analysis/signals/site_waves.hpp"
#include "io/config/analysis/indices.hpp"
#include "io/config/analysis/sites.hpp"

namespace pulsemill::io {
namespace {

using analysis::Signal;

std::vector<Signal> read_signals(const ConfigNode& list, bool has_vessels) {
  if (!list) {
    if (has_vessels) return {Signal::pressure, Signal::velocity, Signal::area, Signal::ppg};
    return {Signal::pressure, Signal::flow};
  }
  std::vector<Signal> signals;
  for (const ConfigNode& item : list.items()) {
    const auto signal = static_cast<Signal>(item.choice(analysis::signal_names()));
    if (std::ranges::count(signals, signal) > 0) item.fail("this signal is listed twice");
    if (signal == Signal::ppg && !has_vessels) item.fail("a Windkessel has no PPG");
    if (is_derived(signal) && !has_vessels) item.fail("a Windkessel has no vessels for this signal");
    signals.push_back(signal);
  }
  std::ranges::sort(signals);
  return signals;
}

/// Limits that change with age need subjects who have one.
void check_ages(const ConfigNode& filters, const analysis::Plan& plan, const population::Population& population) {
  if (std::ranges::count(population.inputs(), "age", &solver::Quantity::name) > 0) return;
  for (const analysis::Filter& filter : plan.filters) {
    if (std::ranges::any_of(filter.rules, [](const analysis::Rule& rule) { return rule.ages.size() > 1; })) {
      filters[filter.name].fail("a rule has ages, but the subjects have none");
    }
  }
}

/// Configs from before there was a built-in PAT may define their own.
bool takes_arrival_name(const ConfigNode& settings, const population::Population& population) {
  return std::ranges::any_of(analysis::arrival_names(), [&](const std::string& name) {
    return settings["indices"][name] || settings["filters"][name] ||
           std::ranges::count(population.inputs(), name, &solver::Quantity::name) > 0;
  });
}

}  // namespace

analysis::Plan read_plan(const ConfigNode& config, const population::Population& population,
                         const std::function<void(const PlanNames&)>& read_more) {
  const ConfigNode output = config["output"], settings = config["analysis"];
  output.allow_keys({"sites", "extra_sites", "paths", "path_spacing_m", "signals", "indices", "sample_rate_hz"});
  settings.allow_keys({"sites", "paths", "indices", "filters", "transit_rule", "height_m", "sample_rate_hz"});

  analysis::Plan plan;
  plan.sample_rate = output["sample_rate_hz"].number_or(plan.sample_rate, Range::between(25, 100'000));
  plan.stenoses = population.stenoses();
  plan.has_ventricle = population.has_ventricle();
  plan.is_inflow_given =
      !plan.has_ventricle &&
      std::ranges::count(population.anatomy().ports, population.anatomy().inlet_node, &solver::Port::node) == 0;
  plan.height = settings["height_m"].number_or(plan.height, analysis::body_heights);
  if (const ConfigNode rule = settings["transit_rule"]) {
    plan.transit_rule = static_cast<analysis::TransitRule>(rule.choice({"exact", "published"}));
  }
  SiteReader sites(config, population.anatomy(), plan);
  // A Windkessel's pressure has the corners of its inflow, and its closed form is a sum over the samples.
  plan.analysis_rate = settings["sample_rate_hz"].number_or(plan.has_vessels() ? plan.analysis_rate : 1000,
                                                            Range::between(500, 100'000));
  plan.signals = read_signals(output["signals"], plan.has_vessels());
  plan.has_derived_signals = std::ranges::any_of(plan.signals, analysis::is_derived);
  plan.has_arrival_times = plan.has_vessels() && !takes_arrival_name(settings, population);

  const TermReader term = read_indices(settings, sites, population.inputs(), plan);
  plan.chosen = read_chosen_indices(output["indices"], term, plan);
  check_ages(settings["filters"], plan, population);
  plan.recording = population.is_recording();
  if (read_more) read_more({plan, sites, term});
  return plan;
}

}  // namespace pulsemill::io
