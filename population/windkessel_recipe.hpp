#pragma once

#include <cstddef>
#include <vector>

#include "population/recipe.hpp"
#include "solver/model/quantity.hpp"

namespace pulsemill::population {

/// A point of the ejection's shape.
struct EjectionKnot {
  double time = 0;  ///< share of the ejection time
  double flow = 0;  ///< share of the peak flow
};

/// The inflow of the 0-D dataset of Mariscal-Harana et al. (2021): three quartics, then no flow.
struct EjectionLaw {
  /// E = duration + per_volume·(SV − stroke_volume) + per_rate·(HR − heart_rate)
  double duration = 0;       ///< s
  double stroke_volume = 0;  ///< m³
  double heart_rate = 0;     ///< 1/s
  double per_volume = 0;     ///< s/m³
  double per_rate = 0;       ///< s²

  EjectionKnot rise;     ///< the inflection of the upstroke
  double peak_time = 0;  ///< share of E
  EjectionKnot fall;     ///< the inflection of the downstroke
  double join_time = 0;  ///< share of E at which the last quartic takes over
  EjectionKnot trough;   ///< the strongest reverse flow

  double time_step = 0;  ///< s; the period, E and the knots are rounded to it
};

/// What all the subjects of a 0-D population share.
struct WindkesselLaw {
  EjectionLaw ejection;
  double root_radius = 0;  ///< m; it only turns flow into velocity
};

/// What a design must give each subject: the names of its design factors, and their units.
const std::vector<solver::Quantity>& windkessel_parameters();

/// Subjects that are one Windkessel each.
class WindkesselRecipe final : public Recipe {
 public:
  /// `axes` holds the design factor for each of windkessel_parameters().
  WindkesselRecipe(WindkesselLaw law, std::vector<std::size_t> axes);

  [[nodiscard]] std::vector<solver::Quantity> inputs() const override;
  void build(const Point& point, std::uint64_t individual, Model& model) const override;
  [[nodiscard]] double longest_duration(const Design& design) const override;
  [[nodiscard]] const Anatomy& anatomy() const override { return stub_; }

 private:
  WindkesselLaw law_;
  std::vector<std::size_t> axes_;
  Anatomy stub_;
};

}  // namespace pulsemill::population
