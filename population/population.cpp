#include "population/population.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <string>
#include <utility>

#include "base/text/messages.hpp"
#include "population/body/impossible.hpp"
#include "population/recipe.hpp"

namespace pulsemill::population {

namespace {

/// The unit of a design factor that is the body's height, m; otherwise 0.
double height_unit(const solver::Quantity& axis) {
  if (axis.name == "height_m" || (axis.name == "height" && axis.units == "m")) return 1;
  return axis.name == "height_cm" || (axis.name == "height" && axis.units == "cm") ? 0.01 : 0;
}

}  // namespace

Population::Population(std::shared_ptr<const Design> design, std::shared_ptr<const Recipe> recipe)
    : design_(std::move(design)),
      recipe_(std::move(recipe)),
      inputs_(design_->axes()),
      height_axis_(std::ranges::find_if(inputs_, height_unit) - inputs_.begin()),
      longest_duration_(recipe_->longest_duration(*design_)) {
  if (design_->conditions() > 1) {
    inputs_.push_back({"condition", "1", "number of the subject's condition; 0 is the control"});
    inputs_.push_back({"control_subject", "1", "number of the same individual's subject under the control condition"});
  }
  for (solver::Quantity& input : recipe_->inputs()) inputs_.push_back(std::move(input));
}

Population Population::with_subjects(std::unique_ptr<PointSet> subjects) const {
  return {std::make_shared<Design>(axes(), std::move(subjects), nullptr), recipe_};
}

std::uint64_t Population::size() const { return design_ ? design_->size() : 0; }
std::uint64_t Population::individual(std::uint64_t subject) const { return (subject - 1) / design_->conditions(); }
std::size_t Population::most_beats() const { return recipe_->most_beats(); }
bool Population::has_ventricle() const { return recipe_->has_ventricle(); }
std::size_t Population::stenoses() const { return recipe_->stenoses(); }
const std::vector<solver::Quantity>& Population::axes() const { return design_->axes(); }
bool Population::varies(std::size_t axis) const {
  const double first = point(1).at(axis);
  return size() > 1 && std::ranges::any_of(design_->probe({.axes = {axis}, .budget = 1000}),
                                           [&](const Point& other) { return other[axis] != first; });
}

const Anatomy& Population::anatomy() const { return recipe_->anatomy(); }

std::vector<std::uint64_t> Population::spread(std::uint64_t most) const {
  // Steps of the golden ratio fall evenly on any grid. One that shares no factor with the size meets no subject twice.
  auto step = static_cast<std::uint64_t>((std::numbers::phi - 1) * size());
  while (std::gcd(step, size()) > 1) ++step;
  std::vector<std::uint64_t> subjects;
  for (std::uint64_t index = 0; subjects.size() < std::min(most, size()); index = (index + step) % size()) {
    subjects.push_back(index + 1);
  }
  return subjects;
}

Model Population::model(std::uint64_t subject) const {
  Model result;
  build(subject, result);
  return result;
}

Model Population::model(std::uint64_t subject, const std::vector<double>& point) const {
  if (point.size() != axes().size()) throw InputError("expected one value for each design factor");
  Model result;
  build_at(subject, point, result);
  return result;
}

std::vector<double> Population::input_values(std::uint64_t subject) const {
  Model partial;
  try {
    build(subject, partial);
  } catch (const solver::SubjectFailure&) {
    partial.inputs.resize(inputs_.size(), NAN);
  }
  return partial.inputs;
}

Point Population::point(std::uint64_t subject) const {
  if (subject < 1 || subject > size()) {
    throw InputError("there is no subject " + std::to_string(subject) + "; the last is " + std::to_string(size()));
  }
  return design_->point(subject - 1);
}

void Population::build(std::uint64_t subject, Model& model) const {
  const auto is_too_long = [&] { return model.duration() > longest_duration_ * (1 + 1e-9); };
  build_at(subject, point(subject), model);
  const double duration = model.duration();
  if (is_too_long()) {  // the design was probed at some ages only, and the heart may be a little slower between them
    model = {.rounds_period_down = true};
    build_at(subject, point(subject), model);
  }
  if (is_too_long()) {
    impossible("it lasts {:.4g} s, but the extremes of the design last {:.4g} s at most", duration, longest_duration_);
  }
}

void Population::build_at(std::uint64_t subject, const Point& point, Model& model) const {
  const std::uint64_t index = subject - 1, condition = index % design_->conditions();
  model.inputs = point;
  if (height_axis_ < point.size()) model.height = point[height_axis_] * height_unit(inputs_[height_axis_]);
  if (design_->conditions() > 1) {
    model.inputs.push_back(static_cast<double>(condition));
    model.inputs.push_back(static_cast<double>(subject - condition));
  }
  recipe_->build(point, index / design_->conditions(), model);
}

}  // namespace pulsemill::population
