#include "simulation/fit/fitter.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <set>

#include "base/text/messages.hpp"
#include "population/body/parameters.hpp"

namespace pulsemill::simulation::fit {
namespace {

constexpr double restart_below = 0.01;     // p
constexpr double restart_z = 2;            // an ejection that ends far from where it should has a minimum of its own
constexpr double period_tolerance = 0.08;  // of a wave's period
constexpr double least_influence = 1e-3;   // of an observation's SD, when a parameter moves by one of its own

constexpr long work_margin = 2;  // over a search that takes all its iterations

/// Harmonics are compared by their numbers, which means nothing at quite another heart rate.
void require_like_periods(const Problem& problem, const Case& row, double period) {
  for (std::size_t i = 0; i < row.waves.size(); ++i) {
    const std::optional<Beat>& beat = row.waves[i];
    if (!beat || std::abs(period / beat->period - 1) <= period_tolerance) continue;
    throw solver::SubjectFailure(
        fmt::format("a beat of {} lasts {:.4g} s and the model's {:.4g} s; expected waves at one heart rate, and a "
                    "design with an axis for that",
                    problem.waves[i].name, beat->period, period));
  }
}

/// The observations that a case has, scalars first.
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

/// In an observation, or in a prediction, whose interval must then allow for the parameter's prior.
bool differ(const Trial& a, const Trial& b) {
  const auto are_near = [](double x, double y) { return std::abs(x - y) < least_influence; };
  const auto are_same = [](double x, double y) { return !(std::abs(x - y) > 0); };
  return !std::ranges::equal(a.residuals.weighted(a.residuals, false), b.residuals.weighted(b.residuals, false),
                             are_near) ||
         !std::ranges::equal(a.predictions, b.predictions, are_same);
}

/// Bounds the work of one search, counted in solver iterations and time steps so that it is the same on any machine. A
/// search that strays among models that hardly converge would otherwise go on for minutes.
class WorkLimit {
 public:
  /// Not a SubjectFailure, which the search takes for one bad trial.
  struct Exceeded {};

  /// So many times the work of its first model.
  explicit WorkLimit(long first_models) : first_models_(first_models) {}

  void count() {
    if (++work_ > most_) throw Exceeded{};
  }
  void end_model() {
    constexpr long usual_work = 10;
    if (most_ == LONG_MAX) most_ = first_models_ * std::max(work_, usual_work);
  }

 private:
  long first_models_, work_ = 0, most_ = LONG_MAX;
};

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
    for (const auto& [follower, leader] : problem_.cases.at(subject - 1).followers) {
      if (leader == unknowns[i]) point[problem_.unknowns[follower].axis] = problem_.unknowns[follower].at(z[i]);
    }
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
  const auto search_from = [&](const std::vector<double>& start) {
    WorkLimit limit(work_margin * problem_.search.most_jacobians * (std::ssize(start) + 1));
    const auto trial = [&](BeatSolver& solver, const std::vector<double>& z) {
      ++estimate.solves;
      Trial found = solve(solver, subject, point_at(subject, row.unknowns, z), comparison, [&] {
        limit.count();
        if (interruption) interruption();
      });
      limit.end_model();
      return found;
    };
    try {
      return minimise(std::bind_front(trial, std::ref(coarse_)), std::bind_front(trial, std::ref(fine_)), start,
                      problem_.search);
    } catch (const WorkLimit::Exceeded&) {
      throw led_astray(solver::SubjectFailure("the search met only models that hardly converge"));
    }
  };

  std::vector<double> start(row.unknowns.size());
  Minimum& best = estimate.minimum = search_from(start);

  const std::size_t restart = std::ranges::find(row.unknowns, problem_.restart) - row.unknowns.begin();
  const bool has_wave = std::ranges::any_of(row.waves, &std::optional<Beat>::has_value);
  if (has_wave && restart < start.size() && best.p_value < restart_below) {
    for (const double z : {-restart_z, restart_z}) {
      start[restart] = z;
      try {
        if (Minimum other = search_from(start); other.cost < best.cost) best = std::move(other);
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

/// Takes out of the list those that move an observation or a prediction of this subject. False if it has no model to
/// try them on.
bool Fitter::drop_influential(std::uint64_t subject, std::vector<std::size_t>& unknowns,
                              const Interruption& interruption) {
  const Comparison comparison(problem_, problem_.cases[subject - 1]);
  const auto trial_at = [&](const std::vector<double>& point) -> std::optional<Trial> {
    try {
      return solve(coarse_, subject, point, comparison, interruption);
    } catch (const solver::SubjectFailure&) {
      return std::nullopt;
    }
  };
  const std::vector<double> centre = point_at(subject, unknowns, std::vector<double>(unknowns.size()));
  const std::optional<Trial> usual = trial_at(centre);
  if (!usual) return false;
  std::erase_if(unknowns, [&](std::size_t index) {
    std::vector<double> point = centre;
    point[problem_.unknowns[index].axis] = problem_.unknowns[index].at(1);
    const std::optional<Trial> moved = trial_at(point);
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
  // A built-in property of the model is no typing error, even where it has no effect, as the time of peak flow has none
  // on a ventricle. It keeps its prior.
  std::erase_if(idle, [&](std::size_t i) {
    return problem_.unknowns[i].may_be_idle || population::find_parameter(problem_.unknowns[i].quantity.name);
  });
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
  throw InputError(first.place + "no observation depends on the parameter '" + first.quantity.name + "'" + others +
                   (others.empty() ? "" : ")") +
                   "; measure something that does, or give it a value in a column or under design.axes");
}

}  // namespace pulsemill::simulation::fit
