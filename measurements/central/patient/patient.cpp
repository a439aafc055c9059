#include "measurements/central/patient/patient.hpp"

#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {

const Beat& pressure_wave(const Patient& patient) {
  if (!patient.pressure) throw solver::SubjectFailure("the method needs a peripheral pressure wave");
  return *patient.pressure;
}

double volume_over_pulse(const Patient& patient) { return patient.flow.integral() / patient.peripheral.pulse(); }

ParameterLabel label(Parameter parameter) {
  switch (parameter) {
    case Parameter::ejection_time:
      return {"ejection_time", "ejection time", "LVET", UnitKind::time};
    case Parameter::outflow_pressure:
      return {"outflow_pressure", "outflow pressure", "Pout", UnitKind::pressure};
    case Parameter::resistance:
      return {"total_resistance", "total resistance", "RT", UnitKind::resistance};
    case Parameter::wave_speed:
      return {"wave_speed", "wave speed", "PWV", UnitKind::speed};
    case Parameter::impedance:
      return {"impedance", "characteristic impedance", "Z0", UnitKind::resistance};
    case Parameter::compliance:
      return {"total_compliance", "total compliance", "CT", UnitKind::compliance};
  }
  throw std::logic_error("there is no such parameter");
}

std::string_view printed_name(Parameter parameter) {
  return parameter == Parameter::wave_speed ? "pulse wave velocity" : label(parameter).name;
}

}  // namespace pulsemill::measurements::central
