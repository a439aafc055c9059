#include "simulation/calibration/calibration.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/text/words.hpp"
#include "base/threads.hpp"
#include "simulation/calibration/emulator.hpp"
#include "simulation/least_squares/search.hpp"

namespace pulsemill::simulation::calibration {
namespace {

using Eigen::Index, Eigen::MatrixXd;
using population::CorrelatedAxes, population::Stratum;

// All assumed. A design is refused beyond the first three, and gets a warning beyond the others.
constexpr double worst_misfit = 2, worst_miss = 10, most_failed = 0.01;
constexpr double notable_miss = 4;
constexpr double furthest_shift = 1, narrowest_spread = 0.7, widest_spread = 1.4, strongest_correlation = 0.5;

constexpr double hopeless_misfit = 3 * worst_misfit;  // no further round would mend it
constexpr Index points_per_stratum = 512;
constexpr SearchSettings search_settings{.difference_step = 0.01, .longest_step = 2, .most_jacobians = 20};

/// A row for each point: two fractions, for the age and the sex, and then a normal score for each design factor. The
/// scores are centred and whitened, which takes out most of the error of so few points.
MatrixXd fixed_points(std::size_t axes) {
  std::vector<population::SampledAxis> draws{{"age", population::Distribution::uniform(0, 1)},
                                             {"female", population::Distribution::uniform(0, 1)}};
  for (std::size_t i = 0; i < axes; ++i) draws.push_back({std::to_string(i), {population::normal_quantile}});
  const auto sobol = population::sampled(population::Sampling::sobol, draws, points_per_stratum, 0);
  MatrixXd points(points_per_stratum, draws.size());
  for (Index n = 0; n < points.rows(); ++n) points.row(n) = Eigen::VectorXd::Map(sobol->point(n).data(), points.cols());

  MatrixXd scores = points.rightCols(axes).transpose();
  scores.colwise() -= Eigen::VectorXd(scores.rowwise().mean());
  const MatrixXd squares = scores * scores.transpose();
  squares.llt().matrixL().solveInPlace(scores);
  points.rightCols(axes) = std::sqrt(points_per_stratum) * scores.transpose();
  return points;
}

/// The statistics that the emulator expects of a design.
class Prediction {
 public:
  Prediction(const Problem& problem, const Sample& sample, std::size_t threads)
      : cohort_(problem.cohort),
        emulator_(sample, cohort_.quantities, problem.prior.axes.size()),
        points_(fixed_points(problem.prior.axes.size())),
        threads_(threads) {}

  [[nodiscard]] Statistics of(const CorrelatedAxes& design) const {
    const std::vector<Stratum>& strata = cohort_.strata;
    Statistics found{.moments = std::vector<std::vector<Moments>>(strata.size())};
    std::vector<MatrixXd> covariances(strata.size());
    in_parallel(threads_, strata.size(), [&](std::size_t s) {
      MatrixXd values = emulator_(inputs_in(strata[s], design));
      const Eigen::RowVectorXd means = values.colwise().mean();
      values.rowwise() -= means;
      covariances[s] = values.transpose() * values;
      covariances[s] = covariances[s] / values.rows() + emulator_.residual_covariance();
      for (Index k = 0; k < means.size(); ++k)
        found.moments[s].push_back({0, means[k], std::sqrt(covariances[s](k, k))});
    });
    for (const Correlation& pair : cohort_.statistics.correlations) {
      double sum = 0, weight = 0;
      for (std::size_t s = 0; s < strata.size(); ++s) {
        const double sds = found.moments[s][pair.first].sd * found.moments[s][pair.second].sd;
        sum += strata[s].share * covariances[s](pair.first, pair.second) / sds;
        weight += strata[s].share;
      }
      found.correlations.push_back({pair.first, pair.second, 0, sum / weight});
    }
    return found;
  }

 private:
  [[nodiscard]] MatrixXd inputs_in(const Stratum& stratum, const CorrelatedAxes& design) const {
    MatrixXd inputs(points_.rows(), points_.cols());
    Eigen::RowVectorXd row;
    for (Index n = 0; n < inputs.rows(); ++n) {
      row = points_.row(n);
      row[0] = std::lerp(stratum.youngest, stratum.oldest, row[0]);
      row[1] = row[1] < stratum.female ? 1 : 0;
      const std::span scores(row.data() + first_correlated, design.axes.size());
      design.correlate(scores);
      design.to_logarithms(row[0], row[1] == 1, scores);
      inputs.row(n) = row;
    }
    return inputs;
  }

  const Cohort& cohort_;
  Emulator emulator_;
  MatrixXd points_;
  std::size_t threads_;
};

double misfit_of(const Statistics& found, const Cohort& cohort) {
  const std::vector<double> residuals = residuals_of(found, cohort.statistics);
  return std::sqrt(std::inner_product(residuals.begin(), residuals.end(), residuals.begin(), 0.0) / residuals.size());
}

/// Each target beside its result, by its error in SDs of sampling, the largest first.
using Misses = std::multimap<double, std::string, std::greater<>>;

Misses misses_of(const Statistics& found, const Cohort& cohort) {
  Misses misses;
  const auto add = [&](const Statistics& ours, const Statistics& theirs, const std::string& text) {
    double largest = 0;
    for (const double residual : residuals_of(ours, theirs)) largest = std::max(largest, std::abs(residual));
    misses.emplace(largest, text);
  };
  for (std::size_t s = 0; s < cohort.strata.size(); ++s) {
    for (std::size_t k = 0; k < cohort.quantities.size(); ++k) {
      const Moments &ours = found.moments[s][k], &theirs = cohort.statistics.moments[s][k];
      const solver::Quantity& quantity = cohort.quantities[k].quantity;
      add({.moments = {{ours}}}, {.moments = {{theirs}}},
          fmt::format("{} in {} is {:.4g} ± {:.3g} {}, and the model came to {:.4g} ± {:.3g}", quantity.name,
                      name_of(cohort.strata[s]), theirs.mean, theirs.sd, quantity.units, ours.mean, ours.sd));
    }
  }
  for (const Correlation& theirs : cohort.statistics.correlations) {
    const Correlation* ours = find_pair(found, theirs);
    if (ours == nullptr) continue;
    add({.correlations = {*ours}}, {.correlations = {theirs}},
        fmt::format("{} and {} correlate at {:.2f}, and the model came to {:.2f}",
                    cohort.quantities[theirs.first].quantity.name, cohort.quantities[theirs.second].quantity.name,
                    theirs.r, ours->r));
  }
  return misses;
}

/// A line for each of the few worst that are beyond `least`.
std::string worst_of(const Misses& misses, double least) {
  std::string lines;
  int shown = 0;
  for (auto miss = misses.begin(); miss != misses.lower_bound(least) && shown++ < 4; ++miss) {
    lines += "\n  " + miss->second;
  }
  return lines;
}

[[noreturn]] void refuse_misfit(double misfit, const Misses& misses) {
  throw InputError(
      fmt::format("the model cannot reach this cohort: the misfit is {:.1f} and the worst error is {:.1f} standard "
                  "errors, where {} and {} are the limits. Check the units, and leave out what contradicts the rest. "
                  "Furthest off:{}",
                  misfit, misses.begin()->first, worst_misfit, worst_miss, worst_of(misses, 0)));
}

void refuse_failures(const Sample& sample, double allowed) {
  const std::size_t size = sample.people.size() + sample.failed;
  if (sample.failed <= allowed * size) return;
  throw InputError(fmt::format("the model cannot reach this cohort: {} of {} failed, the first because: {}",
                               count_text(sample.failed), count_text(size, "virtual subject"), sample.first_failure));
}

Warnings strains_of(const Problem& problem, const CorrelatedAxes& design) {
  Warnings warnings;
  for (std::size_t i = 0; i < design.axes.size(); ++i) {
    const std::string& name = design.axes[i].name;
    const auto [shift, spread] = movement_of(design.axes[i], problem.prior.axes[i]);
    const double furthest = std::ranges::max(shift, {}, [](double sds) { return std::abs(sds); });
    const auto [narrowest, widest] = std::ranges::minmax(spread);
    if (!problem.is_measured[i] && std::abs(furthest) > furthest_shift) {
      warnings.push_back(
          fmt::format("{} was not measured, but its median had to move by up to {:.2f} SD", name, furthest));
    }
    if (!problem.is_measured[i] && (narrowest < narrowest_spread || widest > widest_spread)) {
      warnings.push_back(
          fmt::format("{} was not measured, but its spread had to become {:.2f} to {:.2f} of the prior's", name,
                      narrowest, widest));
    }
    for (std::size_t j = 0; j < i; ++j) {
      if (const double r = design.correlation(i, j); std::abs(r) > strongest_correlation) {
        warnings.push_back(
            fmt::format("{} and {} had to correlate at {:.2f}; that is a means to the cohort's "
                        "statistics, and no finding",
                        design.axes[j].name, name, r));
      }
    }
  }
  return warnings;
}

}  // namespace

std::optional<std::size_t> Cohort::find(std::string_view name) const {
  for (std::size_t k = 0; k < quantities.size(); ++k) {
    if (quantities[k].quantity.name == name) return k;
  }
  return std::nullopt;
}

std::string name_of(const Stratum& stratum) {
  const char* who = stratum.female == 0 ? "men" : stratum.female == 1 ? "women" : "people";
  return fmt::format("{} of {:g} to {:g}", who, stratum.youngest, stratum.oldest);
}

Outcome calibrate(const Problem& problem, const StudyMaker& make_study, std::size_t threads,
                  const std::function<void(std::uint64_t)>& advance) {
  const Cohort& cohort = problem.cohort;
  const Departure departure(problem.prior, problem.is_measured, problem.weights);
  std::vector<double> z(departure.unknowns());
  const auto solve = [&](std::uint64_t subjects, std::uint64_t draw) {
    return solve_sample(make_study(departure.design_at(z), subjects, draw), cohort.quantities, threads, advance);
  };

  double misfit = 0;
  Misses misses;
  for (std::uint64_t round = 1; round <= problem.rounds; ++round) {
    const Sample sample = solve(problem.solves, round);
    refuse_failures(sample, 20 * most_failed);  // the emulator would know nothing of so large a part
    const Prediction prediction(problem, sample, threads);
    const Objective objective = [&](const std::vector<double>& at) {
      advance(0);
      const CorrelatedAxes design = departure.design_at(at);
      Trial trial{.residuals = {residuals_of(prediction.of(design), cohort.statistics)}};
      departure.add_pooling(design, trial.residuals.scalars);
      return trial;
    };
    z = minimise(objective, objective, z, search_settings).z;
    const Statistics expected = prediction.of(departure.design_at(z));
    misfit = misfit_of(expected, cohort);
    misses = misses_of(expected, cohort);
    if (!(misfit <= (round < problem.rounds ? hopeless_misfit : worst_misfit))) refuse_misfit(misfit, misses);
  }

  const Sample check = solve(problem.check_subjects, problem.rounds + 1);
  refuse_failures(check, most_failed);
  Outcome outcome{.design = departure.design_at(z), .found = statistics_of(check.people, cohort.strata)};
  outcome.misfit = std::max(misfit, misfit_of(outcome.found, cohort));
  if (Misses checked = misses_of(outcome.found, cohort); checked.begin()->first > misses.begin()->first) {
    misses = std::move(checked);
  }
  // The misfit is a mean, in which one target among many could hide.
  if (outcome.misfit > worst_misfit || misses.begin()->first > worst_miss) refuse_misfit(outcome.misfit, misses);
  outcome.failed = check.failed;
  outcome.warnings = strains_of(problem, outcome.design);
  if (misses.begin()->first > notable_miss) {
    outcome.warnings.push_back(
        fmt::format("these target statistics were missed by over {} standard errors; check them:{}", notable_miss,
                    worst_of(misses, notable_miss)));
  }
  if (check.failed > 0) {
    outcome.warnings.push_back(fmt::format("{} of {} of the check failed, the first because: {}", check.failed,
                                           count_text(problem.check_subjects, "subject"), check.first_failure));
  }
  return outcome;
}

}  // namespace pulsemill::simulation::calibration
