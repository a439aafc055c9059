#include "simulation/fit/comparison.hpp"

#include <cmath>

#include "solver/model/failure.hpp"

namespace pulsemill::simulation::fit {
namespace {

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
  throw solver::SubjectFailure("the model has no value to compare with " + target +
                               ", or one of the other sign; a flow counts from its segment's from_node");
}

}  // namespace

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
