#include "simulation/fit/fitter.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <stdexcept>

#include "population/impossible.hpp"

namespace pulsemill::simulation::fit {
namespace {

constexpr double restart_below = 0.01;     // p
constexpr double restart_z = 2;            // an ejection that ends far from where it should has a minimum of its own
constexpr double period_tolerance = 0.08;  // of a wave's period
constexpr double least_influence = 1e-3;   // of a target's SD, when an unknown moves by one of its own

/// Harmonics are compared by their numbers, which means nothing at quite another heart rate.
void require_like_periods(const Problem& problem, const Case& row, double period) {
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    const std::optional<Beat>& beat = row.waves[i];
    if (!beat || std::abs(period / beat->period - 1) <= period_tolerance) continue;
    throw solver::SubjectFailure(
        population::sentence("a beat of ", problem.waves[i].name, " lasts ", beat->period, " s and the model's ",
                             period, " s; expected waves at one heart rate, and a design with an axis for that"));
  }
}

/// The targets that a case has, scalars first.
std::set<std::size_t> targets_of(const Case& row) {
  std::set<std::size_t> found;
  for (std::size_t i = 0; i < row.scalars.size(); ++i) {
    if (!std::isnan(row.scalars[i])) found.insert(i);
  }
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    if (row.waves[i]) found.insert(row.scalars.size() + i);
  }
  return found;
}

bool differ(const Residuals& a, const Residuals& b) {
  return !std::ranges::equal(a.weighted(a, false), b.weighted(b, false),
                             [](double x, double y) { return std::abs(x - y) < least_influence; });
}

}  // namespace

Fitter::Fitter(const Problem& problem, const population::Population& population, const analysis::Plan& plan,
               BeatSolver& fine)
    : problem_(problem), population_(population), coarse_(problem.solver), fine_(fine), observer_(problem, plan) {}

std::vector<double> Fitter::point_at(std::uint64_t subject, const std::vector<std::size_t>& unknowns,
                                     const std::vector<double>& z) const {
  std::vector<double> point = population_.point(subject);
  for (std::size_t i = 0; i < z.size(); ++i) {
    const Unknown& unknown = problem_.unknowns[unknowns[i]];
    point[unknown.axis] = unknown.at(z[i]);
  }
  return point;
}

Trial Fitter::solve(BeatSolver& solver, std::uint64_t subject, const std::vector<double>& point,
                    const Comparison& comparison, const Interruption& interruption) {
  const population::Model planned = population_.model(subject, point);
  const population::Model& model = solver.adapt(planned, interruption);
  return comparison.compare(observer_.observe(model, solver.solve(model, interruption), comparison.highest()));
}

Estimate Fitter::fit(std::uint64_t subject, const Interruption& interruption) {
  const Case& row = problem_.cases.at(subject - 1);
  if (!row.failure.empty()) throw solver::SubjectFailure(row.failure);
  require_like_periods(problem_, row, population_.model(subject).inflow.period);
  const Comparison comparison(problem_, row);
  Estimate estimate;
  const auto trial = [&](BeatSolver& solver, const std::vector<double>& z) {
    ++estimate.solves;
    return solve(solver, subject, point_at(subject, row.unknowns, z), comparison, interruption);
  };
  const Objective coarse = std::bind_front(trial, std::ref(coarse_)), fine = std::bind_front(trial, std::ref(fine_));
  std::vector<double> start(row.unknowns.size());
  Minimum& best = estimate.minimum = minimise(coarse, fine, start, problem_.search);

  const std::size_t restart = std::ranges::find(row.unknowns, problem_.restart) - row.unknowns.begin();
  const bool has_wave = std::ranges::any_of(row.waves, &std::optional<Beat>::has_value);
  if (has_wave && restart < start.size() && best.p_value < restart_below) {
    for (const double z : {-restart_z, restart_z}) {
      start[restart] = z;
      try {
        if (Minimum other = minimise(coarse, fine, start, problem_.search); other.cost < best.cost)
          best = std::move(other);
      } catch (const solver::SubjectFailure&) {  // the first search stands
      }
    }
  }
  estimate.point = point_at(subject, row.unknowns, best.z);
  return estimate;
}

Observation Fitter::observe(std::uint64_t subject, const population::Model& model, const analysis::SampledBeat& beat) {
  std::vector<std::size_t> highest;
  for (const std::optional<Beat>& wave : problem_.cases.at(subject - 1).waves)
    highest.push_back(wave ? beat_phases / 2 - 1 : 0);
  return observer_.observe(model, beat, highest);
}

/// Takes out of the list those that move one of this subject's targets. False if it has no model to try them on.
bool Fitter::drop_influential(std::uint64_t subject, std::vector<std::size_t>& unknowns,
                              const Interruption& interruption) {
  const Comparison comparison(problem_, problem_.cases[subject - 1]);
  const auto residuals_at = [&](const std::vector<double>& point) -> std::optional<Residuals> {
    try {
      return solve(coarse_, subject, point, comparison, interruption).residuals;
    } catch (const solver::SubjectFailure&) {
      return std::nullopt;
    }
  };
  const std::vector<double> centre = point_at(subject, unknowns, std::vector<double>(unknowns.size()));
  const std::optional<Residuals> usual = residuals_at(centre);
  if (!usual) return false;
  std::erase_if(unknowns, [&](std::size_t index) {
    std::vector<double> point = centre;
    point[problem_.unknowns[index].axis] = problem_.unknowns[index].at(1);
    const std::optional<Residuals> moved = residuals_at(point);
    return !moved || differ(*usual, *moved);
  });
  return true;
}

void Fitter::refuse_idle_unknowns(const Interruption& interruption) {
  std::set<std::size_t> sought, measured, tried;
  for (const Case& row : problem_.cases) {
    if (!row.failure.empty()) continue;
    sought.insert(row.unknowns.begin(), row.unknowns.end());
    measured.merge(targets_of(row));
  }
  std::vector<std::size_t> idle(sought.begin(), sought.end());
  int failures_left = 10;
  for (std::size_t i = 0; i < problem_.cases.size() && !idle.empty() && failures_left > 0; ++i) {
    std::set<std::size_t> targets = targets_of(problem_.cases[i]);
    if (!problem_.cases[i].failure.empty() || std::ranges::includes(tried, targets)) continue;
    if (drop_influential(i + 1, idle, interruption)) {
      tried.merge(targets);
    } else {
      --failures_left;
    }
  }
  if (idle.empty() || tried != measured) return;
  const Unknown& first = problem_.unknowns[idle.front()];
  std::string others;
  for (const std::size_t index : std::span(idle).subspan(1))
    others.append(others.empty() ? " (nor on " : ", ").append(problem_.unknowns[index].quantity.name);
  throw std::invalid_argument(first.place + "no target that was measured depends on the unknown '" +
                              first.quantity.name + "'" + others + (others.empty() ? "" : ")") +
                              "; measure something that does, or give it a value in a column or under design.axes");
}

}  // namespace pulsemill::simulation::fit
