#include "simulation/fit/results.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/indices/columns.hpp"

namespace pulsemill::simulation::fit {
namespace {

using analysis::Columns;

constexpr double interval_z = 1.645;  // 90 %
constexpr double flag_below = 0.001;  // p

/// One case's results in the order of the problem's own lists, with NaN for what the case lacks.
struct Outcome {
  explicit Outcome(const Problem& problem)
      : measured(problem.scalars.size(), NAN),
        fitted(measured),
        misfits(problem.waves.size(), NAN),
        calibrated(misfits),
        z(problem.unknowns.size(), NAN),
        z_sd(z),
        predicted(problem.predictions.size(), NAN),
        predicted_sd(predicted) {}

  std::vector<double> measured, fitted, misfits, calibrated, z, z_sd, predicted, predicted_sd;
  double p_value = NAN;
  int solves = 0;
  bool has_converged = false, has_flow = false;
};

void add_interval(Columns& columns, const solver::Quantity& of, double low, double high) {
  columns.add({of.name, "_low"}, of.units, {"lower end of the 90 % interval of ", of.name}, low);
  columns.add({of.name, "_high"}, of.units, {"upper end of the 90 % interval of ", of.name}, high);
}

void add_verdict(Columns& columns, const Outcome& outcome) {
  double largest = 0;
  for (const double z : outcome.z) largest = std::fmax(largest, std::abs(z));
  columns.add("misfit", "1", "1 if the model cannot explain the measurements", outcome.p_value < flag_below ? 1 : 0);
  columns.add("fit_p_value", "1", "chance of a worse fit, if the priors and errors are as stated", outcome.p_value);
  columns.add("fit_converged", "1", "1 if the search reached a minimum", outcome.has_converged ? 1 : 0);
  columns.add("fit_solves", "1", "solves that the fit took", outcome.solves);
  columns.add("fit_largest_z", "1", "greatest distance of an unknown from its prior's centre, in SD", largest);
}

void add_targets(Columns& columns, const Problem& problem, const Outcome& outcome) {
  for (std::size_t i = 0; i < problem.scalars.size(); ++i) {
    const auto& [name, units, long_name] = problem.scalars[i].reading.quantity;
    columns.add({"measured_", name}, units, {long_name, ", as measured"}, outcome.measured[i]);
    columns.add({"fitted_", name}, units, {long_name, ", as fitted"}, outcome.fitted[i]);
  }
  for (std::size_t i = 0; i < problem.waves.size(); ++i) {
    const std::string& name = problem.waves[i].name;
    columns.add({name, "_misfit"}, "1", {"RMS misfit of the shape of ", name, ", over its RMS"}, outcome.misfits[i]);
    columns.add({name, "_calibrated"}, "1", {"1 if the level of ", name, " counted, and 0 if only its shape"},
                outcome.calibrated[i]);
  }
}

void add_predictions(Columns& columns, const Problem& problem, const Outcome& outcome) {
  for (std::size_t i = 0; i < problem.predictions.size(); ++i) {
    const auto& [reading, floor, is_stored, level] = problem.predictions[i];
    const solver::Quantity& quantity = reading.quantity;
    const double value = outcome.predicted[i], reach = interval_z * outcome.predicted_sd[i];
    if (!is_stored) columns.add(quantity.name.c_str(), quantity.units, quantity.long_name.c_str(), value);
    add_interval(columns, quantity, floor.moved(value, -reach), floor.moved(value, reach));
    if (level != Level::cardiac_output) continue;
    columns.add({quantity.name, "_assumed"}, "1",
                {"1 if no aortic flow was measured, so that ", quantity.name, " is assumed"}, outcome.has_flow ? 0 : 1);
  }
}

void add_unknowns(Columns& columns, const Problem& problem, const Outcome& outcome) {
  for (std::size_t i = 0; i < problem.unknowns.size(); ++i) {
    const Unknown& unknown = problem.unknowns[i];
    const auto& [name, units, long_name] = unknown.quantity;
    const double z = outcome.z[i], sd = outcome.z_sd[i];
    const auto at = [&](double sds) { return std::isnan(z) ? z : unknown.at(z + sds * sd); };
    columns.add({name, "_sd"}, units, {"SD of the fitted ", name}, (at(1) - at(-1)) / 2);
    add_interval(columns, unknown.quantity, at(-interval_z), at(interval_z));
    columns.add({name, "_z"}, "1", {"fitted ", name, ", in SD of its prior"}, z);
    columns.add({name, "_z_sd"}, "1", {"SD of ", name, "_z; near 1, nothing was learnt"}, sd);
  }
}

void add_numbers(Columns& columns, const Problem& problem, const Outcome& outcome) {
  add_verdict(columns, outcome);
  add_targets(columns, problem, outcome);
  add_predictions(columns, problem, outcome);
  add_unknowns(columns, problem, outcome);
}

/// Such a prediction needs no model-error SD.
bool is_measured(const Problem& problem, const Case& row, const Prediction& prediction) {
  for (std::size_t i = 0; i < row.scalars.size(); ++i) {
    const Reading& reading = problem.scalars[i].reading;
    if (!std::isnan(row.scalars[i]) && reading.term == prediction.reading.term && !reading.is_share) return true;
  }
  return prediction.level == Level::cardiac_output && problem.measures(row, prediction.level);
}

/// The model's wave on the measured one's clock; and on its scale too, if it has none of its own.
std::vector<double> fitted_beat(const Beat& measured, const WaveMatch& match, const Harmonics& model) {
  WaveMatch::Alignment alignment = match.align(model);
  if (measured.is_calibrated) alignment.gain = 1;
  Harmonics harmonics = aligned(model, alignment);
  if (!measured.is_calibrated) harmonics[0] = match.mean();
  return beat_of(harmonics);
}

}  // namespace

std::vector<solver::Quantity> number_quantities(const Problem& problem) {
  return analysis::describe_columns([&](Columns& columns) { add_numbers(columns, problem, Outcome(problem)); });
}

std::vector<solver::Quantity> beat_quantities(const Problem& problem) {
  using analysis::Signal;
  std::vector<solver::Quantity> quantities;
  for (const WaveTarget& wave : problem.waves) {
    const char* units = wave.signal == Signal::pressure ? "mmHg" : wave.signal == Signal::flow ? "ml/s" : "1";
    quantities.push_back({"measured_" + wave.name, units, "median beat of " + wave.name + ", on its file's scale"});
    quantities.push_back({"fitted_" + wave.name, units, "the model's beat, laid on measured_" + wave.name});
  }
  return quantities;
}

Results results_of(const Problem& problem, const Case& row, const Estimate& estimate, const Observation& seen) {
  const Comparison comparison(problem, row);
  const Minimum& minimum = estimate.minimum;
  Outcome outcome(problem);
  outcome.measured = row.scalars;
  outcome.fitted = seen.scalars;
  outcome.predicted = seen.predictions;
  outcome.p_value = comparison.compare(seen).residuals.p_value(minimum.z);
  outcome.solves = estimate.solves + 1;
  outcome.has_converged = minimum.has_converged;
  outcome.has_flow = problem.measures(row, Level::cardiac_output);
  for (std::size_t i = 0; i < row.unknowns.size(); ++i) {
    outcome.z[row.unknowns[i]] = minimum.z[i];
    outcome.z_sd[row.unknowns[i]] = minimum.z_sd[i];
  }
  for (const auto& [follower, leader] : row.followers) {
    outcome.z[follower] = outcome.z[leader];
    outcome.z_sd[follower] = outcome.z_sd[leader];
  }
  for (std::size_t i = 0; i < problem.predictions.size(); ++i) {
    const Prediction& prediction = problem.predictions[i];
    const double floor = is_measured(problem, row, prediction) ? 0 : prediction.floor.sd;
    outcome.predicted_sd[i] = std::hypot(minimum.prediction_sd[i], floor);
  }

  Results results{.beats = std::vector<float>(2 * row.waves.size() * beat_phases, NAN)};
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    const std::optional<Beat>& beat = row.waves[i];
    if (!beat) continue;
    const WaveMatch& match = *comparison.match(i);
    outcome.calibrated[i] = beat->is_calibrated ? 1 : 0;
    outcome.misfits[i] = match.misfit(seen.waves[i]);
    std::ranges::copy(beat->samples, &results.beats[2 * i * beat_phases]);
    std::ranges::copy(fitted_beat(*beat, match, seen.waves[i]), &results.beats[(2 * i + 1) * beat_phases]);
  }
  Columns columns(results.numbers);
  add_numbers(columns, problem, outcome);
  return results;
}

}  // namespace pulsemill::simulation::fit
