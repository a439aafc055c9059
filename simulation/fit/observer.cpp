#include "simulation/fit/observer.hpp"

#include "analysis/narrow_plan.hpp"
#include "analysis/site_waves.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::simulation::fit {
namespace {

constexpr std::size_t model_samples = 256;  // of a beat, whatever its period

std::vector<analysis::Term> terms_of(const Problem& problem) {
  std::vector<analysis::Term> terms;
  terms.reserve(problem.scalars.size() + problem.predictions.size());
  for (const ScalarTarget& target : problem.scalars) terms.push_back(target.reading.term);
  for (const Prediction& prediction : problem.predictions) terms.push_back(prediction.reading.term);
  return terms;
}

}  // namespace

Observer::Observer(const Problem& problem, const analysis::Plan& plan)
    : problem_(problem), plan_(plan), analyser_(analysis::narrow_plan(plan, terms_of(problem))), survey_(plan) {}

Observation Observer::observe(const population::Model& model, const analysis::SampledBeat& beat,
                              const std::vector<std::size_t>& highest) {
  Observation seen{.period = model.inflow.period, .waves = std::vector<Harmonics>(highest.size())};
  const std::vector<double>& values =
      analyser_.measure(model.network, seen.period, beat, {model.age, model.height}).subject_values;
  auto value = values.end() - std::ssize(problem_.scalars) - std::ssize(problem_.predictions);
  for (const ScalarTarget& target : problem_.scalars) seen.scalars.push_back(target.reading.scale * *value++);
  for (const Prediction& wanted : problem_.predictions) seen.predictions.push_back(wanted.reading.scale * *value++);

  survey_.survey(model.network);
  analysis::SiteWaves waves;
  for (std::size_t i = 0; i < highest.size(); ++i) {
    if (highest[i] == 0) continue;
    const WaveTarget& target = problem_.waves[i];
    const solver::PeriodicSolution& solution = beat(model_samples / seen.period);
    analysis::take_beat(solution, solution.wave(plan_.sites[target.site].location),
                        target.signal == analysis::Signal::ppg ? survey_.bed(target.site) : std::nullopt, waves);
    for (double& flow : waves.flow) flow /= units::ml;
    seen.waves[i] = harmonics_of(waves[target.signal], highest[i]);
  }
  return seen;
}

}  // namespace pulsemill::simulation::fit
