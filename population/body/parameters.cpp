#include "population/body/parameters.hpp"

#include <algorithm>
#include <stdexcept>

#include "solver/model/units.hpp"

namespace pulsemill::population {
namespace {

/// What the age model has to do with a property.
enum class Ageing : std::uint8_t { nothing, gives_sd, gives_all, has_own_sd };

struct Description {
  std::string name, meaning;
  Ageing ageing;
  std::string suffix, units;  // of its absolute form; empty for a property that is a factor itself
  double unit = 1;
};

Description describe(Property property) {
  using enum Property;
  using enum Ageing;
  switch (property) {
    case diameter:
      return {"diameter", "diameter of the large arteries", gives_all};
    case heart_rate:
      return {"heart_rate", "heart rate", gives_sd, "bpm", "1/min", 1 / units::minute};
    case ejection_time:
      return {"ejection_time", "ejection time", gives_sd, "ms", "ms", units::ms};
    case mean_pressure:
      return {"mean_pressure", "mean pressure", gives_all, "mmhg", "mmHg", units::mmhg};
    case wave_speed:
      return {"wave_speed", "carotid-femoral wave speed", gives_all, "m_s", "m/s"};
    case stroke_volume:
      return {"stroke_volume", "stroke volume", gives_sd, "ml", "ml", units::ml};
    case peak_flow_time:
      return {"peak_flow_time", "time of peak flow", gives_sd, "ms", "ms", units::ms};
    case reverse_volume:
      return {"reverse_volume", "reverse flow volume", gives_sd, "ml", "ml", units::ml};
    case aortic_length:
      return {"aortic_length", "length of the proximal aorta", gives_all};
    case compliance:
      return {"compliance", "compliance of the vascular beds", gives_all};
    case reference_pressure:
      return {"reference_pressure", "reference pressure of the walls", nothing, "mmhg", "mmHg", units::mmhg};
    case outflow_pressure:
      return {"outflow_pressure", "outflow pressure", nothing, "mmhg", "mmHg", units::mmhg};
    case blood_density:
      return {"blood_density", "blood density", nothing, "kg_m3", "kg/m^3"};
    case blood_viscosity:
      return {"blood_viscosity", "blood viscosity", nothing, "pa_s", "Pa s"};
    case pre_ejection_period:
      return {"pre_ejection_period", "pre-ejection period", has_own_sd, "ms", "ms", units::ms};
    case count:
      break;
  }
  throw std::logic_error("there is no such property");
}

std::vector<Parameter> list_parameters() {
  std::vector<Parameter> list;
  for (int n = 0; n < static_cast<int>(Property::count); ++n) {
    using Form = Parameter::Form;
    const auto property = static_cast<Property>(n);
    const auto [name, meaning, ageing, suffix, units, unit] = describe(property);
    const bool needs_ageing = ageing == Ageing::gives_all;
    if (ageing == Ageing::has_own_sd) {
      list.push_back({{name + "_sd", "1", meaning + ", in SD from its mean"}, property, Form::sd, 1, false});
    } else if (ageing != Ageing::nothing) {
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
