#include "simulation/fit/comparison.hpp"

#include <cmath>

#include "analysis/analyser.hpp"
#include "analysis/signals/site_waves.hpp"
#include "simulation/beat/beat_solver.hpp"
#include "solver/model/failure.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::simulation::fit {
namespace {

constexpr std::size_t model_samples = 256;  // of a beat, whatever its period

/// A share has two.
std::vector<analysis::Term> terms_of(const Problem& problem, const analysis::Plan& plan) {
  std::vector<analysis::Term> terms;
  for (const ScalarTarget& target : problem.scalars) {
    terms.push_back(target.reading.term);
    if (target.reading.is_share) terms.push_back({plan.inlet_site, target.reading.term.column});
  }
  for (const Prediction& prediction : problem.predictions) terms.push_back(prediction.reading.term);
  return terms;
}

/// NaN for the logarithms of numbers of opposite signs.
double residual(double model, double measured, Spread error) {
  return (error.is_logarithmic ? std::log(model / measured) : model - measured) / error.sd;
}

/// What a calibrated wave says beside its shape.
void add_levels(const WaveTarget& target, const WaveMatch& match, const Harmonics& model, double period_ratio,
                std::vector<double>& scalars) {
  const double mean = model[0].real();
  if (target.signal == analysis::Signal::flow) {
    scalars.push_back(residual(mean * period_ratio, match.mean(), {target.volume_log_sd, true}));
    return;
  }
  scalars.push_back(residual(mean, match.mean(), {target.mean_sd}));
  scalars.push_back(residual(match.amplitude(model), match.amplitude(), {target.amplitude_log_sd, true}));
}

void require_finite(const Residuals& residuals, const std::string& target) {
  if (residuals.are_finite()) return;
  throw solver::SubjectFailure("the model has no value to compare with " + target + ", or one of the other sign",
                               "a flow counts from its segment's from_node");
}

}  // namespace

Observer::Observer(const Problem& problem, const analysis::Plan& plan)
    : problem_(problem),
      plan_(plan),
      terms_(terms_of(problem, plan)),
      analyser_(analysis::narrow_plan(plan, terms_)),
      geometry_(plan) {}

Observation Observer::observe(const population::Model& model, const analysis::SampledBeat& beat,
                              const std::vector<std::size_t>& highest) {
  Observation seen{.period = model.inflow.period, .waves = std::vector<Harmonics>(highest.size())};
  const std::vector<double>& values =
      analyser_.measure(model.network, seen.period, beat, person_of(model)).subject_values;
  auto value = values.end() - std::ssize(terms_);
  for (const ScalarTarget& target : problem_.scalars) {
    seen.scalars.push_back(target.reading.scale * *value++);
    if (target.reading.is_share) seen.scalars.back() /= std::abs(*value++);
  }
  for (const Prediction& wanted : problem_.predictions) seen.predictions.push_back(wanted.reading.scale * *value++);

  geometry_.locate(model.network);
  analysis::SiteWaves waves;
  std::vector<double> room;
  for (std::size_t i = 0; i < highest.size(); ++i) {
    if (highest[i] == 0) continue;
    const WaveTarget& target = problem_.waves[i];
    const solver::PeriodicSolution& solution = beat(model_samples / seen.period);
    analysis::take_beat(solution, solution.wave(plan_.sites[target.site].location),
                        target.device.source == analysis::Signal::ppg ? geometry_.bed(target.site) : std::nullopt,
                        waves);
    for (double& flow : waves.flow) flow /= units::ml;
    seen.waves[i] = harmonics_of(analysis::kind_of(target.device.source).samples(waves, room), highest[i]);
    for (std::size_t k = 0; k < seen.waves[i].size(); ++k)
      seen.waves[i][k] *= target.device.response.at(k / seen.period);
  }
  return seen;
}

Comparison::Comparison(const Problem& problem, const Case& row) : problem_(problem), row_(row) {
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    std::optional<WaveMatch>& match = matches_.emplace_back();
    const std::optional<Beat>& beat = row.waves[i];
    highest_.push_back(beat ? match.emplace(*beat, problem.waves[i].error).highest() : 0);
  }
}

const WaveMatch* Comparison::match(std::size_t wave) const {
  const std::optional<WaveMatch>& found = matches_[wave];
  return found ? &*found : nullptr;
}

Trial Comparison::compare(const Observation& seen) const {
  Trial trial;
  Residuals& residuals = trial.residuals;
  for (std::size_t i = 0; i < row_.scalars.size(); ++i) {
    if (std::isnan(row_.scalars[i])) continue;
    residuals.scalars.push_back(residual(seen.scalars[i], row_.scalars[i], problem_.scalars[i].error));
    require_finite(residuals, problem_.scalars[i].reading.quantity.name);
  }
  for (std::size_t i = 0; i < row_.waves.size(); ++i) {
    const std::optional<Beat>& beat = row_.waves[i];
    if (!beat) continue;
    match(i)->add_residuals(seen.waves[i], residuals.waves.emplace_back());
    if (beat->is_calibrated) {
      add_levels(problem_.waves[i], *match(i), seen.waves[i], seen.period / beat->period, residuals.scalars);
    }
    require_finite(residuals, problem_.waves[i].name);
  }
  for (std::size_t i = 0; i < seen.predictions.size(); ++i) {
    trial.predictions.push_back(problem_.predictions[i].floor.scaled(seen.predictions[i]));
  }
  return trial;
}

}  // namespace pulsemill::simulation::fit
