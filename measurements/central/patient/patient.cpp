#include "measurements/central/patient/patient.hpp"

#include <sstream>

#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {

const Beat& pressure_wave(const Patient& patient) {
  if (!patient.pressure) throw solver::SubjectFailure("the method needs a peripheral pressure wave");
  return *patient.pressure;
}

double volume_over_pulse(const Patient& patient) { return patient.flow.integral() / patient.peripheral.pulse(); }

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
