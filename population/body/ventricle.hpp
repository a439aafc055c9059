#pragma once

#include <optional>
#include <vector>

#include "solver/model/heart.hpp"

namespace pulsemill::population {

/// A config's ventricle, in place of a prescribed inflow.
struct VentricleModel {
  solver::Ventricle ventricle;  ///< but for its elastance, and its K_s unless that is given
  solver::Elastance elastance;  ///< only its activation, if it is fitted
  bool is_fitted = true;
  double valve_size = 1;                  ///< the factor on their lengths that `ventricle` already has
  double ejection_fraction = 0;           ///< that the fit aims at, 0 to 1
  std::optional<double> source_share;     ///< K_s·SV/LVET, unless K_s is given
  double electromechanical_delay = 0.03;  ///< from the R wave to the start of contraction, s; assumed
};

/// What a subject's design factors and modifiers do to the ventricle. The valve changes before a second fit, and all
/// else after.
struct VentricleChanges {
  double contractility = 1;     ///< factor on E_max
  double stiffness = 1;         ///< factor on E_min
  double filling_pressure = 1;  ///< factor on the atrium's
  double duration = 1;          ///< factor on τ₁ and τ₂
  double valve_area = 0;        ///< open, m²; 0 leaves it alone
  double valve_factor = 1;      ///< on that
  double leak_area = 0;         ///< added to the shut valve's, m²
  bool refits = false;          ///< to the modified subject, as a ventricle that has adapted

  bool operator==(const VentricleChanges&) const = default;
};

/// One beat of a multi-beat simulation beside the subject's own.
struct Contraction {
  double strength = 1;       ///< factor on E_max − E_min
  double duration = 1;       ///< factor on τ₁ and τ₂
  double contractility = 1;  ///< factor on E_max, before `strength`
};

/// All that is known of one subject's ventricle before it has met the arteries.
struct VentriclePlan {
  VentricleModel model;
  VentricleChanges changes;
  double usual_ejection_time = 0, ejection_time = 0;  ///< prescribed, before and after the modifiers, s
  double size_factor = 1, duration_factor = 1;        ///< that those put on the stroke volume and the ejection time
  std::vector<Contraction> contractions;              ///< for each beat of the protocol
};

}  // namespace pulsemill::population
