#include <algorithm>
#include <cmath>

#include "population/ageing/age_model.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

/// Of value(i) at points[i]: linear between the points, and constant beyond them.
template <typename Value>
double interpolate(const std::vector<double>& points, double x, Value value) {
  if (!(x > points.front())) return value(0);
  if (x >= points.back()) return value(points.size() - 1);
  const std::size_t i = std::ranges::upper_bound(points, x) - points.begin() - 1;
  return std::lerp(value(i), value(i + 1), (x - points[i]) / (points[i + 1] - points[i]));
}

double raw_ejection_time(const EjectionTimeLaw& law, double heart_rate, double stroke_volume, double z) {
  const std::array x{1.0, heart_rate * units::minute, stroke_volume / units::ml};
  double fitted = 0, variance = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    fitted += law.regression[i] * x[i];
    for (std::size_t j = 0; j < x.size(); ++j) variance += x[i] * law.covariance[i][j] * x[j];
  }
  return fitted + z * std::sqrt(variance);
}

/// The grid is always that of the database, so a subject does not depend on the design that it is part of.
double ejection_time(const AgeModel& model, double age, double heart_rate, double stroke_volume, double z) {
  const EjectionTimeLaw& law = model.ejection_time;
  constexpr std::array levels{-1.0, 0.0, 1.0};
  constexpr double distinct = 27;
  double sum = 0, squares = 0;
  for (const double rate_sd : levels) {
    const double rate = model.heart_rate.at(age, {.sd = rate_sd});
    for (const double volume_sd : levels) {
      const double volume = model.stroke_volume.at(age, {.sd = volume_sd});
      for (const double own_sd : levels) {
        const double raw = raw_ejection_time(law, rate, volume, own_sd);
        sum += raw;
        squares += raw * raw;
      }
    }
  }
  const double mean = sum / distinct;
  const double sd = std::sqrt((squares / distinct - mean * mean) * law.grid_subjects / (law.grid_subjects - 1));
  return law.mean + law.sd * (raw_ejection_time(law, heart_rate, stroke_volume, z) - mean) / sd;
}

double wave_speed(const WaveSpeedLaw& law, double age, double mean_pressure, const Variation& variation) {
  const double typical = interpolate(law.pressures, mean_pressure, [&](std::size_t i) { return law.typical[i](age); });
  const Surface& spread = variation.sd < 0 ? law.spread_below : law.spread_above;
  return variation.of(typical, typical * spread(age, mean_pressure));
}

}  // namespace

double Surface::operator()(double row, double column) const {
  return interpolate(rows, row, [&](std::size_t i) {
    return interpolate(columns, column, [&](std::size_t j) { return values[i][j]; });
  });
}

Heart aged_heart(const AgeModel& model, double age, const Variations& variations) {
  const double rate = model.heart_rate.at(age, variations[Property::heart_rate]);
  const double volume = model.stroke_volume.at(age, variations[Property::stroke_volume]);
  const Variation& ejection = variations[Property::ejection_time];
  return {.period = 1 / rate,
          .stroke_volume = volume,
          .peak_flow_time = model.peak_flow_time.at(age, variations[Property::peak_flow_time]),
          .ejection_time = ejection.of(ejection_time(model, age, rate, volume, ejection.sd)),
          .reverse_volume = model.reverse_volume.at(age, variations[Property::reverse_volume])};
}

Traits aged_traits(const AgeModel& model, double age, const Variations& variations) {
  const double mean_pressure = model.mean_pressure.at(age, variations[Property::mean_pressure]);
  return {.mean_pressure = mean_pressure,
          .reference_pressure = variations[Property::reference_pressure].of(model.reference_pressure(age)),
          .wave_speed = wave_speed(model.wave_speed, age, mean_pressure, variations[Property::wave_speed]),
          .diameter = model.diameter.at(age, variations[Property::diameter]),
          .aortic_length = model.aortic_length.at(age, variations[Property::aortic_length]),
          .compliance = model.compliance.at(age, variations[Property::compliance])};
}

}  // namespace pulsemill::population
