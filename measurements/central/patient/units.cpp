#include "measurements/central/patient/units.hpp"

#include <sstream>

namespace pulsemill::measurements::central {

std::string show(double value, const Unit& unit) {
  std::ostringstream text;
  text.precision(4);
  text << value / unit.size << ' ' << unit.symbol;
  return text.str();
}

const ParameterLabel& label(Parameter parameter) {
  static constexpr std::array<ParameterLabel, all_parameters.size()> labels{{
      {"ejection_time", "ejection time", time_unit},
      {"outflow_pressure", "outflow pressure", pressure_unit},
      {"total_resistance", "total resistance", resistance_unit},
      {"wave_speed", "wave speed", speed_unit},
      {"impedance", "characteristic impedance", resistance_unit},
      {"total_compliance", "total compliance", compliance_unit},
  }};
  return labels[static_cast<std::size_t>(parameter)];
}

}  // namespace pulsemill::measurements::central
