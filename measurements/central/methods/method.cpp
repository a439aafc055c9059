#include "measurements/central/methods/method.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

namespace pulsemill::measurements::central {

const std::vector<Method>& all_methods() {
  static const std::vector<Method> methods = [] {
    std::vector<Method> all;
    for (const auto family : {ejection_time_methods, outflow_pressure_methods, resistance_methods, compliance_methods,
                              wave_speed_methods, impedance_methods}) {
      std::ranges::move(family(), std::back_inserter(all));
    }
    return all;
  }();
  return methods;
}

const Method* find_method(std::string_view name) {
  const auto same_letter = [](unsigned char a, unsigned char b) { return std::toupper(a) == std::toupper(b); };
  for (const Method& method : all_methods()) {
    if (std::ranges::equal(method.name, name, same_letter)) return &method;
  }
  return nullptr;
}

unsigned unmet_needs(unsigned needs, const Patient& patient) {
  unsigned met = needs_wave_speed;
  if (patient.pressure) met |= needs_pressure_wave;
  if (patient.flow_pair && patient.flow_pair->path > 0) met |= needs_flow_pair;
  if (patient.pressure_pair && patient.pressure_pair->path > 0) met |= needs_pressure_pair;
  if (patient.root_area > 0) met |= needs_root_area;
  return needs & ~met;
}

Selection Selection::defaults(bool pressure_wave) {
  constexpr std::array with_wave{"LV4", "OP1", "AR1", "PV1", "Z2", "AC9"};
  constexpr std::array with_cuff{"LV4", "OP3", "AR2", "PV1", "Z4", "AC8"};
  Selection selection;
  for (const char* name : pressure_wave ? with_wave : with_cuff) selection = selection.with(*find_method(name));
  return selection;
}

Selection Selection::with(const Method& method) const {
  Selection changed = *this;
  changed.methods_[static_cast<std::size_t>(method.parameter)] = &method;
  return changed;
}

}  // namespace pulsemill::measurements::central
