#include "simulation/calibration/sample.hpp"

#include <algorithm>
#include <atomic>
#include <deque>

#include "analysis/analyser.hpp"
#include "base/threads.hpp"
#include "simulation/beat/beat_solver.hpp"

namespace pulsemill::simulation::calibration {
namespace {

std::vector<analysis::Term> terms_of(const std::vector<Measurable>& quantities) {
  std::vector<analysis::Term> terms;
  for (const Measurable& wanted : quantities) {
    if (!wanted.is_axis) terms.push_back({.column = wanted.place});
  }
  return terms;
}

/// One thread's solver.
class Examiner {
 public:
  Examiner(const Study& study, const std::vector<Measurable>& quantities)
      : population_(study.population),
        quantities_(quantities),
        indices_(std::ssize(terms_of(quantities))),
        solver_(study.settings),
        analyser_(analysis::narrow_plan(study.plan, terms_of(quantities))) {}

  /// Throws solver::SubjectFailure.
  Person examine(std::uint64_t subject) {
    const population::Model planned = population_.model(subject);
    const population::Model& model = solver_.adapt(planned, {});
    const std::vector<double>& values =
        analyser_.measure(model.network, model.inflow.period, solver_.solve(model, {}), person_of(model))
            .subject_values;
    Person person{.age = planned.inputs[0], .is_female = planned.inputs[1] == 1};
    auto index = values.end() - indices_;
    for (const Measurable& wanted : quantities_) {
      person.values.push_back(wanted.is_axis ? planned.inputs[wanted.place] : *index++);
    }
    return person;
  }

 private:
  const population::Population& population_;
  const std::vector<Measurable>& quantities_;
  std::ptrdiff_t indices_;
  BeatSolver solver_;
  analysis::Analyser analyser_;
};

}  // namespace

std::vector<Measurable> measurables_of(const Study& study, std::size_t correlated_axes) {
  std::vector<Measurable> all;
  for (std::size_t axis = first_correlated; axis < first_correlated + correlated_axes; ++axis) {
    all.push_back({study.population.axes()[axis], true, axis});
  }
  const analysis::Analyser analyser(study.plan);
  const std::size_t indices = analysis::built_in_quantities(study.plan).size() + study.plan.indices.size();
  for (std::size_t column = 0; column < indices; ++column) {
    all.push_back({analyser.subject_quantities()[column], false, column});
  }
  return all;
}

Sample solve_sample(const Study& study, const std::vector<Measurable>& quantities, std::size_t threads,
                    const std::function<void(std::uint64_t)>& advance) {
  const std::size_t size = study.population.size(), batch = 32 * threads;
  std::deque<Examiner> examiners;
  while (examiners.size() < threads) examiners.emplace_back(study, quantities);
  std::vector<Person> people(size);
  std::vector<std::string> failures(size);
  for (std::size_t first = 0; first < size; first += batch) {
    const std::size_t end = std::min(size, first + batch);
    std::atomic<std::size_t> next = first;
    in_parallel(threads, threads, [&](std::size_t thread) {
      for (std::size_t i = next++; i < end; i = next++) {
        try {
          people[i] = examiners[thread].examine(i + 1);
        } catch (const solver::SubjectFailure& failure) {
          failures[i] = failure.what();
        }
      }
    });
    advance(end - first);
  }

  Sample sample;
  for (std::size_t i = 0; i < size; ++i) {
    if (failures[i].empty()) {
      sample.people.push_back(std::move(people[i]));
      sample.points.push_back(study.population.point(i + 1));
    } else if (sample.failed++ == 0) {
      sample.first_failure = failures[i];
    }
  }
  return sample;
}

}  // namespace pulsemill::simulation::calibration
