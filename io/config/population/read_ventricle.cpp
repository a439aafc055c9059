#include "io/config/population/read_ventricle.hpp"

#include "base/yaml/merge.hpp"
#include "solver/model/units.hpp"

namespace pulsemill::io {
namespace {

/// In a body `size` times as long, times are as many times as long too, and pressures and velocities the same.
solver::Valve read_valve(const ConfigNode& node, double size) {
  const double cm = 1e-2 * size;
  node.allow_keys({"open_area_cm2", "shut_area_cm2", "length_cm", "opening_rate_per_pa_s", "closing_rate_per_pa_s"});
  const double open = node["open_area_cm2"].number(Range::positive_up_to(100));
  return {.open_area = open * cm * cm,
          .shut_area = node["shut_area_cm2"].number(Range::positive_up_to(open)) * cm * cm,
          .length = node["length_cm"].number(Range::positive()) * cm,
          .opening_rate = node["opening_rate_per_pa_s"].number(Range::positive()) / size,
          .closing_rate = node["closing_rate_per_pa_s"].number(Range::positive()) / size};
}

solver::Elastance read_elastance(const ConfigNode& section, bool is_fitted) {
  const ConfigNode shape = section["activation"];
  shape.allow_keys({"time_ratio", "rise_exponent", "fall_exponent"});
  solver::Elastance elastance{.activation = solver::double_hill(shape["time_ratio"].number(Range::between(0.05, 2)),
                                                                shape["rise_exponent"].number(Range::between(0.5, 10)),
                                                                shape["fall_exponent"].number(Range::between(8, 100)))};
  if (is_fitted) return elastance;
  const double least = section["min_elastance_mmhg_ml"].number(Range::positive());
  elastance.least = least * units::mmhg / units::ml;
  elastance.most =
      section["max_elastance_mmhg_ml"].number({.low = least, .low_excluded = true}) * units::mmhg / units::ml;
  elastance.duration = section["contraction_time_ms"].number(Range::between(10, 2000)) * units::ms;
  return elastance;
}

}  // namespace

bool has_ventricle(const ConfigNode& section) {
  return section && section["model"].choice({"prescribed", "elastance"}) == 1;
}

std::optional<population::VentricleModel> read_ventricle(const ConfigNode& section) {
  section.allow_keys({"model", "ejection_fraction_percent", "atrial_pressure_mmhg", "unstressed_volume_ml",
                      "source_resistance_share", "source_resistance_s_ml", "activation", "aortic_valve", "mitral_valve",
                      "valve_size_factor", "max_elastance_mmhg_ml", "min_elastance_mmhg_ml", "contraction_time_ms",
                      "heart_rate_bpm", "electromechanical_delay_ms"});
  if (!has_ventricle(section)) return std::nullopt;
  population::VentricleModel model;
  model.is_fitted =
      !section["max_elastance_mmhg_ml"] && !section["min_elastance_mmhg_ml"] && !section["contraction_time_ms"];
  model.elastance = read_elastance(section, model.is_fitted);
  model.ejection_fraction = section["ejection_fraction_percent"].number(Range::between(5, 95)) / 100;
  model.valve_size = section["valve_size_factor"].number_or(1, Range::between(0.01, 10));
  if (const ConfigNode delay = section["electromechanical_delay_ms"]) {
    model.electromechanical_delay = delay.number(Range::between(0, 300)) * units::ms;
  }
  model.ventricle = {
      .unstressed_volume = section["unstressed_volume_ml"].number() * units::ml,
      .source_resistance = section["source_resistance_s_ml"].number_or(0, Range::at_least(0)) / units::ml,
      .atrial_pressure = section["atrial_pressure_mmhg"].number(Range::positive_up_to(100)) * units::mmhg,
      .aortic = read_valve(section["aortic_valve"], model.valve_size),
      .mitral = read_valve(section["mitral_valve"], model.valve_size)};
  const double share = section["source_resistance_share"].number(Range::between(0, 0.5));
  if (!section["source_resistance_s_ml"]) model.source_share = share;
  return model;
}

const std::vector<solver::Quantity>& ventricle_axes() {
  static const std::vector<solver::Quantity> axes{
      {"contractility_factor", "1", "factor on the ventricle's peak elastance"},
      {"ventricle_stiffness_factor", "1", "factor on the ventricle's elastance at rest"},
      {"filling_pressure_factor", "1", "factor on the atrium's pressure"},
      {"contraction_time_factor", "1", "factor on the length of contraction"},
      {"valve_area_cm2", "cm^2", "area of the open aortic valve; 0 is the healthy one"},
      {"valve_area_factor", "1", "factor on the area of the open aortic valve"},
      {"leak_area_cm2", "cm^2", "area of the leak in the shut aortic valve"},
      {"ejection_fraction_percent", "%", "ejection fraction that the ventricle is fitted to"}};
  return axes;
}

}  // namespace pulsemill::io
