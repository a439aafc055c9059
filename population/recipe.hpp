#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "population/anatomy/anatomy.hpp"
#include "population/design/design.hpp"
#include "population/model.hpp"

namespace pulsemill::population {

/// A subject whose heart is slower than this is impossible, which bounds the size of a stored beat. 1/min.
inline constexpr double slowest_heart_rate = 20;

/// Turns a point of a design into a model. The other functions mean what they do in Population.
class Recipe {
 public:
  virtual ~Recipe() = default;

  /// What is stored beside the design factors.
  [[nodiscard]] virtual std::vector<solver::Quantity> inputs() const = 0;

  /// Appends the values of inputs() to model.inputs, as far as it gets before it throws solver::SubjectFailure.
  /// `individual` is shared by a control and its cases, and seeds what is random in them.
  virtual void build(const Point& point, std::uint64_t individual, Model& model) const = 0;

  [[nodiscard]] virtual double longest_duration(const Design& design) const = 0;
  [[nodiscard]] virtual const Anatomy& anatomy() const = 0;
  [[nodiscard]] virtual std::size_t most_beats() const { return 0; }
  [[nodiscard]] virtual bool has_ventricle() const { return false; }
  [[nodiscard]] virtual std::size_t stenoses() const { return 0; }
};

}  // namespace pulsemill::population
