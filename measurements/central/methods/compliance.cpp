#include <algorithm>
#include <cmath>

#include "measurements/central/methods/method.hpp"
#include "measurements/central/methods/windkessel_fits.hpp"
#include "solver/model/failure.hpp"

namespace pulsemill::measurements::central {
namespace {

/// C_T = τ/(R_T − Z0).
double from_time_constant(double tau, const Parameters& known) { return tau / (known.resistance - known.impedance); }

/// τ = (T − LVET)/ln[(P(LVET) − P_out)/(DBP − P_out)].
double two_point_decay(const Patient& patient, const Parameters& known) {
  const Beat& pressure = pressure_wave(patient);
  const double ratio = (pressure[pressure.index(known.ejection_time)] - known.outflow_pressure) /
                       (patient.peripheral.diastolic - known.outflow_pressure);
  return from_time_constant((pressure.period - known.ejection_time) / std::log(ratio), known);
}

double fitted_decay(const Patient& patient, const Parameters& known, double start) {
  const Decay decay = fit_decay(pressure_wave(patient), start, {.asymptote = known.outflow_pressure});
  return from_time_constant(decay.time_constant, known);
}

/// ∫(P − P_out)/R_T dt between two samples: the volume that leaves the arteries.
double drained_volume(const Beat& pressure, std::size_t first, std::size_t last, const Parameters& known) {
  return (pressure.integral(first, last) - known.outflow_pressure * pressure.time(last - first)) / known.resistance;
}

double diastolic_area(const Patient& patient, const Parameters& known) {
  const Beat& pressure = pressure_wave(patient);
  const std::size_t first = pressure.index(late_diastole(known.ejection_time, pressure.period));
  const std::size_t last = std::max(first, pressure.index(0.9 * pressure.period));
  return drained_volume(pressure, first, last, known) / (pressure[first] - pressure[last]);
}

/// The least-squares C_T in (volume gained) = C_T·(pressure gained), over systole and over diastole.
double two_areas(const Patient& patient, const Parameters& known) {
  const auto [pressure, flow] = on_same_samples(pressure_wave(patient), patient.flow);
  const std::array<std::size_t, 3> ends{0, pressure.index(known.ejection_time), pressure.size() - 1};
  double products = 0;
  double squares = 0;
  for (std::size_t span = 0; span < 2; ++span) {
    const std::size_t first = ends[span], last = ends[span + 1];
    const double rise = pressure[last] - pressure[first];
    products += (flow.integral(first, last) - drained_volume(pressure, first, last, known)) * rise;
    squares += rise * rise;
  }
  return products / squares;
}

Beat modelled_beat(const Patient& patient, Parameters parameters, double compliance) {
  parameters.compliance = compliance;
  return windkessel_beat(parameters.windkessel(), patient.flow);
}

double matching_diastolic(const Patient& patient, const Parameters& known) {
  double compliance = volume_over_pulse(patient);
  for (int round = 0; round < 200; ++round) {
    const double ratio = modelled_beat(patient, known, compliance).samples.back() / patient.peripheral.diastolic;
    if (std::abs(ratio - 1) <= 0.01) return compliance;
    compliance /= std::max(ratio * ratio, 0.5);
  }
  throw solver::SubjectFailure("AC6 found no compliance that gives the measured diastolic pressure");
}

double matching_pulse(const Patient& patient, const Parameters& known) {
  const double stroke_volume = patient.flow.integral();
  const double target = patient.peripheral.pulse();
  double compliance = volume_over_pulse(patient);
  for (int round = 0; round < 500 && compliance > 0; ++round) {
    const double pulse = Levels::of_wave(modelled_beat(patient, known, compliance)).pulse();
    const double change = stroke_volume * (pulse - target) / (pulse * pulse);
    compliance += compliance + change > 0 ? change : change / 2;
    if (compliance > 0 && std::abs(pulse / target - 1) <= 0.001) return compliance;
  }
  throw solver::SubjectFailure("AC7 found no compliance that gives the measured pulse pressure");
}

double searched(const Patient& patient, Parameters start) {
  start.compliance = volume_over_pulse(patient);
  return search_windkessel(pressure_wave(patient), patient.flow, start.windkessel()).compliance;
}

}  // namespace

std::vector<Method> compliance_methods() {
  constexpr Parameter parameter = Parameter::compliance;
  return {
      {"AC1", parameter, needs_pressure_wave, "decay time from the first and last pressures of diastole",
       two_point_decay},
      {"AC2", parameter, needs_pressure_wave, "decay time of an exponential fitted to diastole",
       [](const Patient& patient, const Parameters& known) {
         return fitted_decay(patient, known, known.ejection_time);
       }},
      {"AC3", parameter, needs_pressure_wave, "decay time of an exponential fitted to the last 2/3 of diastole",
       [](const Patient& patient, const Parameters& known) {
         return fitted_decay(patient, known, late_diastole(known.ejection_time, patient.flow.period));
       }},
      {"AC4", parameter, needs_pressure_wave, "area method: from the area under the diastolic pressure",
       diastolic_area},
      {"AC5", parameter, needs_pressure_wave, "two-area method: volume balance over systole and over diastole",
       two_areas},
      {"AC6", parameter, needs_nothing, "adjusted until the Windkessel gives the measured DBP", matching_diastolic},
      {"AC7", parameter, needs_nothing, "adjusted until the Windkessel gives the measured PP", matching_pulse},
      {"AC8", parameter, needs_nothing, "stroke volume / PP",
       [](const Patient& patient, const Parameters&) { return volume_over_pulse(patient); }},
      {"AC9", parameter, needs_pressure_wave, "three-element Windkessel fitted to the pressure wave", searched},
  };
}

}  // namespace pulsemill::measurements::central
