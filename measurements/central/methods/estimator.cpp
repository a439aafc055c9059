#include "measurements/central/methods/estimator.hpp"

#include <cmath>

#include "measurements/central/methods/aorta.hpp"
#include "measurements/central/methods/windkessel_fits.hpp"
#include "measurements/central/patient/patient.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {
namespace {

void check_physical(const Method& method, const Parameters& parameters) {
  const double value = parameters[method.parameter];
  const ParameterLabel parameter = label(method.parameter);
  const auto fail = [&](const std::string& why) {
    throw solver::SubjectFailure(method.name + " gives an unphysical " + std::string(printed_name(method.parameter)) +
                                 why);
  };
  if (!std::isfinite(value)) fail(", which is not a finite number; try another method");
  const std::string found = " of " + show(value, parameter.kind);
  if (value <= 0 && method.parameter != Parameter::outflow_pressure) fail(found + "; expected more than 0");
  if (method.parameter == Parameter::impedance && value >= parameters.resistance) {
    fail(found + "; expected less than the total resistance of " + show(parameters.resistance, UnitKind::resistance));
  }
}

}  // namespace

std::vector<const Method*> methods_used(Model model, const Selection& selection, const Patient& patient) {
  const bool impedance = model != Model::two_element;
  const bool speed = model == Model::aorta || (impedance && (selection[Parameter::impedance].needs & needs_wave_speed));
  std::vector<const Method*> methods;
  for (const Parameter parameter : all_parameters) {
    if (parameter == Parameter::impedance && !impedance) continue;
    if (parameter == Parameter::wave_speed && (!speed || !std::isnan(patient.wave_speed))) continue;
    methods.push_back(&selection[parameter]);
  }
  return methods;
}

Parameters estimate_parameters(const Patient& patient, Model model, const Selection& selection) {
  Parameters parameters{.wave_speed = patient.wave_speed, .impedance = 0};
  for (const Method* method : methods_used(model, selection, patient)) {
    parameters[method->parameter] = method->estimate(patient, parameters);
    check_physical(*method, parameters);
  }
  return parameters;
}

Estimate Estimator::operator()(const Patient& patient, Model model, const Selection& selection) {
  const Parameters parameters = estimate_parameters(patient, model, selection);
  if (model == Model::aorta) return {parameters, aorta_pressure(solver_, patient, parameters)};

  const double tau = solver::time_constant(parameters.windkessel());
  if (tau < 2 * patient.flow.step()) {
    throw solver::SubjectFailure("the parameters give an unphysical time constant of " + show(tau, UnitKind::time) +
                                 ", under two samples of the flow");
  }
  return {parameters, windkessel_beat(parameters.windkessel(), patient.flow)};
}

}  // namespace pulsemill::measurements::central
