#include "population/design/design.hpp"

#include <algorithm>
#include <set>
#include <utility>

namespace pulsemill::population {

Design::Design(std::vector<solver::Quantity> axes, std::unique_ptr<PointSet> individuals,
               std::unique_ptr<PointSet> conditions, std::optional<Saltelli> saltelli)
    : axes_(std::move(axes)),
      individuals_(std::move(individuals)),
      conditions_(conditions ? std::move(conditions) : grid({})),
      size_(count_product(individuals_->size(), conditions_->size())),
      saltelli_(std::move(saltelli)) {}

Point Design::point(std::uint64_t index) const {
  return joined(individuals_->point(index / conditions()), conditions_->point(index % conditions()));
}

std::vector<Point> Design::probe(const DesignProbe& request) const {
  const std::size_t individual_axes = individuals_->point(0).size();
  DesignProbe of_individuals{.tails = request.tails}, of_conditions{.budget = request.budget};
  for (const std::size_t axis : std::set(request.axes.begin(), request.axes.end())) {
    if (axis < individual_axes) {
      of_individuals.axes.push_back(axis);
    } else {
      of_conditions.axes.push_back(axis - individual_axes);
    }
  }
  const std::vector<Point> conditions = conditions_->probe(of_conditions);
  of_individuals.budget = std::max<std::size_t>(request.budget / conditions.size(), 8);

  std::vector<Point> result;
  for (const Point& individual : individuals_->probe(of_individuals)) {
    for (const Point& condition : conditions) result.push_back(joined(individual, condition));
  }
  return result;
}

}  // namespace pulsemill::population
