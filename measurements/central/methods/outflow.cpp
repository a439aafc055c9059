#include "measurements/central/methods/method.hpp"
#include "measurements/central/methods/windkessel_fits.hpp"

namespace pulsemill::measurements::central {
namespace {

/// The level to which the diastolic pressure decays. The fit is ill-conditioned, hence the two guards.
double fitted_asymptote(const Patient& patient, double start) {
  const double diastolic = patient.peripheral.diastolic;
  const Decay decay = fit_decay(pressure_wave(patient), start, {.time_constant = patient.time_constant});
  if (decay.time_constant <= 0 || decay.asymptote < 0) return 0;
  return decay.asymptote > 0.75 * diastolic ? 0.5 * diastolic : decay.asymptote;
}

/// R_T = (MBP − P_out)/Q̄.
double resistance(double mean_pressure, const Patient& patient, const Parameters& known) {
  return (mean_pressure - known.outflow_pressure) / patient.flow.mean();
}

}  // namespace

std::vector<Method> outflow_pressure_methods() {
  constexpr Parameter parameter = Parameter::outflow_pressure;
  return {
      {"OP1", parameter, needs_pressure_wave, "asymptote of an exponential fitted to diastole",
       [](const Patient& patient, const Parameters& known) { return fitted_asymptote(patient, known.ejection_time); }},
      {"OP2", parameter, needs_pressure_wave, "asymptote of an exponential fitted to the last 2/3 of diastole",
       [](const Patient& patient, const Parameters& known) {
         return fitted_asymptote(patient, late_diastole(known.ejection_time, patient.flow.period));
       }},
      {"OP3", parameter, needs_nothing, "0.5 DBP",
       [](const Patient& patient, const Parameters&) { return 0.5 * patient.peripheral.diastolic; }},
      {"OP4", parameter, needs_nothing, "0.7 DBP",
       [](const Patient& patient, const Parameters&) { return 0.7 * patient.peripheral.diastolic; }},
  };
}

std::vector<Method> resistance_methods() {
  return {
      {"AR1", Parameter::resistance, needs_pressure_wave,
       "(MBP - Pout) / mean flow, with MBP the mean of the pressure wave",
       [](const Patient& patient, const Parameters& known) {
         return resistance(pressure_wave(patient).mean(), patient, known);
       }},
      {"AR2", Parameter::resistance, needs_nothing, "(MBP - Pout) / mean flow, with MBP = DBP + 0.4 PP",
       [](const Patient& patient, const Parameters& known) {
         const Levels& levels = patient.peripheral;
         return resistance(Levels::of_cuff(levels.systolic, levels.diastolic).mean, patient, known);
       }},
  };
}

}  // namespace pulsemill::measurements::central
