#include "population/body/parameters.hpp"

#include <algorithm>

#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

struct Description {
  Property property;
  std::string name, meaning;
  std::string suffix, units;  // of its absolute form; empty for a property that is a factor itself
  double unit = 1;
  bool needs_ageing = false;
};

std::vector<Parameter> list_parameters() {
  using enum Property;
  const std::array<Description, property_count> descriptions{{
      {diameter, "diameter", "diameter of the large arteries", "", "", 1, true},
      {heart_rate, "heart_rate", "heart rate", "bpm", "1/min", 1 / units::minute},
      {ejection_time, "ejection_time", "ejection time", "ms", "ms", units::ms},
      {mean_pressure, "mean_pressure", "mean pressure", "mmhg", "mmHg", units::mmhg, true},
      {wave_speed, "wave_speed", "carotid-femoral wave speed", "m_s", "m/s", 1, true},
      {stroke_volume, "stroke_volume", "stroke volume", "ml", "ml", units::ml},
      {peak_flow_time, "peak_flow_time", "time of peak flow", "ms", "ms", units::ms},
      {reverse_volume, "reverse_volume", "reverse flow volume", "ml", "ml", units::ml},
      {aortic_length, "aortic_length", "length of the proximal aorta", "", "", 1, true},
      {compliance, "compliance", "compliance of the vascular beds", "", "", 1, true},
      {reference_pressure, "reference_pressure", "reference pressure of the walls", "mmhg", "mmHg", units::mmhg},
      {outflow_pressure, "outflow_pressure", "outflow pressure", "mmhg", "mmHg", units::mmhg},
      {blood_density, "blood_density", "blood density", "kg_m3", "kg/m^3"},
      {blood_viscosity, "blood_viscosity", "blood viscosity", "pa_s", "Pa s"},
  }};
  std::vector<Parameter> list;
  for (const auto& [property, name, meaning, suffix, units, unit, needs_ageing] : descriptions) {
    using Form = Parameter::Form;
    if (property <= compliance) {
      list.push_back({{name + "_sd", "1", meaning + ", in SD from the mean of the age"}, property, Form::sd, 1, true});
    }
    list.push_back({{name + "_factor", "1", "factor on the " + meaning}, property, Form::factor, 1, needs_ageing});
    if (!suffix.empty()) {
      list.push_back(
          {{name + "_" += suffix, units, meaning + " in the design"}, property, Form::value, unit, needs_ageing});
    }
  }
  return list;
}

}  // namespace

void Parameter::set(double level, Variations& variations) const {
  Variation& variation = variations[property];
  if (form == Form::sd) variation.sd = level;
  if (form == Form::factor) variation.factor = level;
  if (form == Form::value) variation.value = level * unit;
}

const std::vector<Parameter>& parameters() {
  static const std::vector<Parameter> list = list_parameters();
  return list;
}

const Parameter* find_parameter(const std::string& name) {
  const auto found = std::ranges::find_if(parameters(), [&](const Parameter& p) { return p.quantity.name == name; });
  return found == parameters().end() ? nullptr : &*found;
}

const solver::Quantity& age_quantity() {
  static const solver::Quantity age{"age", "years", "age"};
  return age;
}

}  // namespace pulsemill::population
