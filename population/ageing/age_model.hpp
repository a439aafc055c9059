#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <vector>

#include "population/body/body.hpp"
#include "population/body/parameters.hpp"

/// The healthy adult of Charlton et al. (2019), Am J Physiol Heart Circ Physiol 317:H1062. Ages are in years.
namespace pulsemill::population {

/// The mean and SD of a property, as functions of age. SI.
struct Norm {
  std::function<double(double)> mean, sd;

  [[nodiscard]] double at(double age, const Variation& variation) const { return variation.of(mean(age), sd(age)); }
};

/// With x = (1, heart rate in 1/min, stroke volume in ml), raw = regression·x + z·√(xᵀ covariance x). It is then
/// standardised over a grid of subjects at −1, 0 and 1 SD in each of the three, and given this mean and SD.
struct EjectionTimeLaw {
  double mean = 0, sd = 0;  ///< s
  std::array<double, 3> regression{};
  std::array<std::array<double, 3>, 3> covariance{};
  double grid_subjects = 0;  ///< sets the divisor of the grid's SD
};

/// A function of two variables, linear between its points and constant beyond them.
struct Surface {
  std::vector<double> rows, columns;
  std::vector<std::vector<double>> values;

  double operator()(double row, double column) const;
};

/// The carotid-femoral pulse wave velocity v·(1 + z·f), m/s (Mattace-Raso et al. 2010).
struct WaveSpeedLaw {
  std::vector<double> pressures;                       ///< mean pressures, Pa; v is linear between them
  std::vector<std::function<double(double)>> typical;  ///< v of age, at each of those
  Surface spread_below, spread_above;                  ///< f of age and mean pressure, for z < 0 and z ≥ 0
};

struct Bed {
  double resistance = 0;  ///< Pa·s/m³
  double compliance = 0;  ///< m³/Pa
  std::vector<std::size_t> arteries;
};

struct AgeModel {
  double youngest = 0, oldest = 0;
  Norm heart_rate, stroke_volume, peak_flow_time, reverse_volume, mean_pressure, aortic_length, diameter, compliance;
  std::function<double(double)> reference_pressure;
  EjectionTimeLaw ejection_time;
  WaveSpeedLaw wave_speed;
  double period_step = 0;  ///< s; periods are rounded to it

  std::vector<std::size_t> lengthening;                   ///< the arteries that aortic_length scales
  std::vector<std::size_t> carotid_route, femoral_route;  ///< from the root to the middle of the last artery
  ExponentialWall wall;                                   ///< its k3 is found for each subject
  WallViscosity wall_viscosity;
  double elastic_up_to = 0;  ///< m; arteries no longer than this have no wall viscosity
  std::vector<Bed> beds;
};

/// One subject's values, beside the heart's. SI.
struct Traits {
  double mean_pressure = 0, reference_pressure = 0;
  double wave_speed = 0;                                   ///< carotid-femoral PWV, at the reference pressure
  double diameter = 1, aortic_length = 1, compliance = 1;  ///< factors
};

Heart aged_heart(const AgeModel& model, double age, const Variations& variations);
Traits aged_traits(const AgeModel& model, double age, const Variations& variations);

/// Sizes the arteries, and gives every AgeingWall and BedOutlet its numbers, for body.heart. Returns k3, Pa.
/// Throws solver::SubjectFailure if no body has these traits.
double age_arteries(const AgeModel& model, const Traits& traits, const Anatomy& anatomy, Body& body);

}  // namespace pulsemill::population
