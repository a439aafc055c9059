#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "population/anatomy/anatomy.hpp"
#include "population/model.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::population {

class Design;
class PointSet;
class Recipe;

/// Subjects numbered from 1. A design gives a subject's level of each design factor, and a recipe turns those into a
/// model. A subject depends on its number alone, and none is held in memory. Copies are cheap.
class Population {
 public:
  Population() = default;
  Population(std::shared_ptr<const Design> design, std::shared_ptr<const Recipe> recipe);

  /// The same recipe and design factors, for other subjects.
  [[nodiscard]] Population with_subjects(std::unique_ptr<PointSet> subjects) const;

  [[nodiscard]] std::uint64_t size() const;

  /// Up to so many subjects from all over the design, in no order: all of them if there are no more.
  [[nodiscard]] std::vector<std::uint64_t> spread(std::uint64_t most) const;

  [[nodiscard]] const Design& design() const { return *design_; }

  /// Whom a subject is of, counting from 0. A control and its cases are of one individual.
  [[nodiscard]] std::uint64_t individual(std::uint64_t subject) const;

  /// What is stored about each subject before it is solved.
  [[nodiscard]] const std::vector<solver::Quantity>& inputs() const { return inputs_; }

  /// Throws solver::SubjectFailure, with the reason, if the subject is impossible.
  [[nodiscard]] Model model(std::uint64_t subject) const;

  /// The first of the inputs, which the design sets.
  [[nodiscard]] const std::vector<solver::Quantity>& axes() const;

  /// Whether the subjects differ on one of them.
  [[nodiscard]] bool varies(std::size_t axis) const;

  /// A subject's values of them.
  [[nodiscard]] std::vector<double> point(std::uint64_t subject) const;

  /// The model with these values of the design factors, which need not be the design's.
  [[nodiscard]] Model model(std::uint64_t subject, const std::vector<double>& point) const;

  /// Model::inputs, for an impossible subject too: those that cannot be worked out are then NaN.
  [[nodiscard]] std::vector<double> input_values(std::uint64_t subject) const;

  /// No subject's beat, or multi-beat simulation if is_recording(), is longer than this, s.
  [[nodiscard]] double longest_duration() const { return longest_duration_; }

  /// Whether every model has a protocol.
  [[nodiscard]] bool is_recording() const { return most_beats() > 0; }

  /// No protocol has more beats than this, counting a final pause without flow as one.
  [[nodiscard]] std::size_t most_beats() const;

  /// Whether a ventricle makes every subject's inflow.
  [[nodiscard]] bool has_ventricle() const;

  /// The number of stenoses in every subject's network. Those of a control have an area ratio of 1.
  [[nodiscard]] std::size_t stenoses() const;

  /// The numbers, names, groups and nodes are those of every subject; the sizes are those before any change.
  [[nodiscard]] const Anatomy& anatomy() const;

 private:
  void build(std::uint64_t subject, Model& model) const;
  void build_at(std::uint64_t subject, const std::vector<double>& point, Model& model) const;

  std::shared_ptr<const Design> design_;
  std::shared_ptr<const Recipe> recipe_;
  std::vector<solver::Quantity> inputs_;
  std::size_t height_axis_ = 0;  // past the last if there is none
  double longest_duration_ = 0;
};

}  // namespace pulsemill::population
