#include "measurements/central/patient/patient.hpp"

#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {

const Beat& pressure_wave(const Patient& patient) {
  if (!patient.pressure) throw solver::SubjectFailure("the method needs a peripheral pressure wave");
  return *patient.pressure;
}

double volume_over_pulse(const Patient& patient) { return patient.flow.integral() / patient.peripheral.pulse(); }

}  // namespace pulsemill::measurements::central
