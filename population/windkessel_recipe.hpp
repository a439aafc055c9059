#pragma once

#include <cstddef>
#include <vector>

#include "population/recipe.hpp"
#include "population/windkessel/windkessel_model.hpp"

namespace pulsemill::population {

/// Subjects that are one Windkessel each.
class WindkesselRecipe final : public Recipe {
 public:
  /// `axes` holds the design's axis for each of windkessel_parameters().
  WindkesselRecipe(WindkesselLaw law, std::vector<std::size_t> axes);

  [[nodiscard]] std::vector<solver::Quantity> inputs() const override { return windkessel_derived(); }
  void build(const Point& point, std::uint64_t individual, Model& model) const override;
  [[nodiscard]] double longest_duration(const Design& design) const override;
  [[nodiscard]] const Anatomy& anatomy() const override { return stub_; }

 private:
  WindkesselLaw law_;
  std::vector<std::size_t> axes_;
  std::size_t heart_rate_axis_ = 0;
  Anatomy stub_;
};

}  // namespace pulsemill::population
